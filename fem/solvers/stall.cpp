#include "fem/solvers/stall.hpp"

#include <algorithm>
#include <cmath>

namespace nsverify::detail {

bool has_stalled(std::span<const double> residuals, std::size_t window) {
  if (residuals.size() <= window) return false;
  const auto before = residuals.last(window + 1).first(window);
  const auto alike = std::count_if(before.begin(), before.end(), [last = residuals.back()](double residual) {
    return std::abs(residual - last) <= 0.01 * last;
  });
  return 3 * alike >= 2 * std::ssize(before);
}

bool has_spiked(std::span<const double> residuals) {
  constexpr double half_the_digits = 1e7;
  return residuals.size() > 2 && residuals.end()[-2] > half_the_digits * residuals.end()[-3];
}

void Changes::add(double change, double negligible) {
  constexpr double least_fall = 0.9;
  is_negligible_ = change <= negligible;
  not_fallen_ = change < least_fall * least_ ? 0 : not_fallen_ + 1;
  least_ = std::min(least_, change);
}

}  // namespace nsverify::detail
