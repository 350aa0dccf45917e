#include "fem/solvers/linear_system.hpp"

#include <cmath>
#include <limits>

namespace nsverify::detail {

Numbers LinearSystem::residual(const Numbers& rhs, const Numbers& x) const {
  Numbers result(size_);
  apply(x.data(), result.data());
  subtract_from(rhs, result.data());
  return result;
}

double LinearSystem::norm(const Numbers& x) const {
  return std::sqrt(sum_over(ranks(), inner_product(x, x, x.size())));
}

double LinearSystem::weighted_norm(const Numbers& x, double of_field, double of_rest) const {
  const Eigen::Map<const Eigen::VectorXd> rest(x.data() + field_size(), size_ - field_size());
  return std::sqrt(sum_over(
      ranks(), of_field * of_field * inner_product(x, x, field_size()) + (of_rest * rest).squaredNorm()));
}

double LinearSystem::round_off(const Numbers& x, bool balanced) const {
  const auto [of_field, of_rest] = column_sizes(balanced);
  return 10 * std::numeric_limits<double>::epsilon() * weighted_norm(x, of_field, of_rest);
}

}  // namespace nsverify::detail
