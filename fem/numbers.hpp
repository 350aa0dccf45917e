#pragma once

#include <cassert>
#include <vector>

namespace nsverify {

using Numbers = std::vector<double>;

/// sum += factor * term
inline void add_scaled(Numbers& sum, double factor, const Numbers& term) {
  assert(sum.size() == term.size());
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * term[i];
}

double largest_magnitude(const Numbers& values);

/// Pseudo-random, between -1/2 and 1/2, and the same in every run.
Numbers irregular_numbers(std::size_t count);

}  // namespace nsverify
