#pragma once

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <vector>

namespace nsverify {

using Numbers = std::vector<double>;

/// sum += factor * term
inline void add_scaled(Numbers& sum, double factor, const Numbers& term) {
  assert(sum.size() == term.size());
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * term[i];
}

inline double largest_magnitude(const Numbers& values) {
  return std::transform_reduce(values.begin(), values.end(), 0.0, [](double a, double b) { return std::max(a, b); }, [](double x) { return std::abs(x); });
}

}  // namespace nsverify
