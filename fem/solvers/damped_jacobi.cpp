#include "fem/solvers/damped_jacobi.hpp"

#include <cmath>

#include "fem/basics/row_product.hpp"

namespace nsverify::detail {

DampedJacobi::DampedJacobi(const Tables& tables, TensorForms::Sum matrix, const std::vector<bool>& fixed)
    : tables_(tables), matrix_(std::move(matrix)), factors_(tables.velocity.layout().owned()) {
  const ScalarSpace& space = tables.velocity;
  for (int node = 0; node < space.layout().owned(); ++node) {
    const int k = space.pattern->position(node, node);
    if (!fixed[node])
      factors_[node] = 1 / (matrix_.mass * space.mass[k] + matrix_.stiffness * space.stiffness[k]);
  }
  // Below 2, with room for the estimate's error.
  constexpr double omega_times_largest = 1.5;
  multiply_by(factors_, omega_times_largest / estimate_largest_eigenvalue());
}

// The power method approaches the largest eigenvalue of D^-1 A from below.
double DampedJacobi::estimate_largest_eigenvalue() const {
  constexpr int powers = 15;
  const Layout& layout = tables_.velocity.layout();
  Numbers x = irregular_numbers(layout.local());
  Numbers image(layout.owned());
  double length = 1;
  for (int power = 0; power < powers && length > 0; ++power) {
    layout.update_ghosts(x.data(), 1);
    tables_.linear_tensor_forms->multiply(matrix_, x.data(), image.data(), 1);
    for (int node = 0; node < layout.owned(); ++node) x[node] = image[node] * factors_[node] / length;
    length = std::sqrt(layout.dot(x, x, 1));
  }
  return length > 0 ? length : 1;
}

void DampedJacobi::residual(const double* rhs, const Numbers& x, Numbers& result, int components) const {
  tables_.linear_tensor_forms->multiply(matrix_, x.data(), result.data(), components);
  subtract_from({rhs, factors_.size() * components}, result.data());
}

void DampedJacobi::correct(const double* residual, Numbers& x, int components) const {
  with_constant<3>(components, [&](auto d) {
    for_rows(*tables_.velocity.pattern, [&](int node) {
      at_node<d()>(x.data(), node) += factors_[node] * at_node<d()>(residual, node);
    });
  });
}

}  // namespace nsverify::detail
