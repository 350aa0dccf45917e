// Arithmetic on plain vectors.
#pragma once

#include <span>
#include <utility>
#include <vector>

namespace nsverify {

using Numbers = std::vector<double>;

/// sum += factor * term
void add_scaled(Numbers& sum, double factor, const Numbers& term);
void multiply_by(Numbers& values, double factor);

/// Vectors of one size, each with its factor.
using Combination = std::vector<std::pair<double, const Numbers*>>;

/// It must have a term.
Numbers sum_of(const Combination& terms);

/// Only the first `count` entries take part.
double inner_product(const Numbers& a, const Numbers& b, std::size_t count);
double inner_product(const Combination& a, const Numbers& b, std::size_t count);

/// y = x - y, over the size of `x`.
void subtract_from(std::span<const double> x, double* y);

double largest_magnitude(const Numbers& values);

/// Pseudo-random, between -1/2 and 1/2, and the same in every run.
Numbers irregular_numbers(std::size_t count);

}  // namespace nsverify
