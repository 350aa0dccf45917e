#include "fem/numbers.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

namespace nsverify {

double largest_magnitude(const Numbers& values) {
  return std::transform_reduce(
      values.begin(), values.end(), 0.0, [](double a, double b) { return std::max(a, b); },
      [](double x) { return std::abs(x); });
}

Numbers irregular_numbers(std::size_t count) {
  std::mt19937 random(1);
  Numbers numbers(count);
  for (double& number : numbers) number = static_cast<double>(random()) / std::mt19937::max() - 0.5;
  return numbers;
}

}  // namespace nsverify
