#include "fem/basics/numbers.hpp"

#include <Eigen/Core>
#include <cassert>
#include <random>

#include "fem/basics/combination.hpp"
#include "fem/basics/threads.hpp"

namespace nsverify {
namespace {

using detail::entries_of_a_task;

auto stretch_of(const Numbers& values, std::ptrdiff_t begin, std::ptrdiff_t end) {
  return Eigen::Map<const Eigen::VectorXd>(values.data() + begin, end - begin);
}

}  // namespace

void add_scaled(Numbers& sum, double factor, const Numbers& term) {
  assert(sum.size() == term.size());
  detail::for_ranges(std::ssize(sum), entries_of_a_task, [&, factor](std::ptrdiff_t i, std::ptrdiff_t end) {
    for (; i < end; ++i) sum[i] += factor * term[i];
  });
}

void multiply_by(Numbers& values, double factor) {
  detail::for_ranges(std::ssize(values), entries_of_a_task,
                     [&, factor](std::ptrdiff_t i, std::ptrdiff_t end) {
                       for (; i < end; ++i) values[i] *= factor;
                     });
}

double inner_product(const Numbers& a, const Numbers& b, std::size_t count) {
  return detail::reduce_ranges(static_cast<std::ptrdiff_t>(count), entries_of_a_task,
                               [&](std::ptrdiff_t begin, std::ptrdiff_t end) {
                                 return stretch_of(a, begin, end).dot(stretch_of(b, begin, end));
                               });
}

double inner_product(const Combination& a, const Numbers& b, std::size_t count) {
  return detail::reduce_ranges(static_cast<std::ptrdiff_t>(count), entries_of_a_task,
                               [&](std::ptrdiff_t begin, std::ptrdiff_t end) {
                                 Eigen::VectorXd sum(end - begin);
                                 detail::write_sum(a, begin, end, sum.data());
                                 return sum.dot(stretch_of(b, begin, end));
                               });
}

Numbers sum_of(const Combination& terms) {
  Numbers sum(terms.front().second->size());
  detail::for_ranges(std::ssize(sum), entries_of_a_task, [&](std::ptrdiff_t begin, std::ptrdiff_t end) {
    detail::write_sum(terms, begin, end, sum.data() + begin);
  });
  return sum;
}

void subtract_from(std::span<const double> x, double* y) {
  detail::for_ranges(std::ssize(x), entries_of_a_task, [=](std::ptrdiff_t i, std::ptrdiff_t end) {
    for (; i < end; ++i) y[i] = x[i] - y[i];
  });
}

double largest_magnitude(const Numbers& values) {
  return detail::reduce_ranges(
      std::ssize(values), entries_of_a_task,
      [&](std::ptrdiff_t begin, std::ptrdiff_t end) {
        return stretch_of(values, begin, end).lpNorm<Eigen::Infinity>();
      },
      [](double a, double b) { return std::max(a, b); });
}

Numbers irregular_numbers(std::size_t count) {
  std::mt19937 random(1);
  Numbers numbers(count);
  for (double& number : numbers) number = static_cast<double>(random()) / std::mt19937::max() - 0.5;
  return numbers;
}

}  // namespace nsverify
