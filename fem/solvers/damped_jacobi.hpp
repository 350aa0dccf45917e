// A smoother that needs no matrix.
#pragma once

#include "fem/assembly/tables.hpp"

namespace nsverify::detail {

/// x += omega D^-1 (rhs - A x), where A is a sum of the velocity's mass and stiffness, and D its diagonal.
/// Chebyshev's polynomials of higher degree save too few iterations to pay. Vectors have room for the ghosts.
class DampedJacobi {
 public:
  /// The tables must have tensor forms. The values at `fixed` nodes stay zero.
  DampedJacobi(const Tables& tables, TensorForms::Sum matrix, const std::vector<bool>& fixed);

  /// rhs - A x
  void residual(const double* rhs, const Numbers& x, Numbers& result, int components) const;

  /// It leaves the ghosts as they are.
  void correct(const double* residual, Numbers& x, int components) const;

 private:
  double estimate_largest_eigenvalue() const;

  const Tables& tables_;
  TensorForms::Sum matrix_;
  Numbers factors_;  // omega / D
};

}  // namespace nsverify::detail
