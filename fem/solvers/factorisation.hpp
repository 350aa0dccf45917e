// The LU factors of a system's matrix.
#pragma once

#include "fem/basics/element.hpp"
#include "fem/solvers/petsc.hpp"

namespace nsverify::detail {

class LinearSystem;

/// The factors of a whole matrix, whose pattern must not change.
class Factorisation {
 public:
  explicit Factorisation(MatrixInverse::Method method = MatrixInverse::Method::pivoted_lu)
      : method_(method) {}

  /// Throws Breakdown if the matrix is singular.
  void factor(const LinearSystem& system);

  /// The arguments are this rank's parts of the vectors.
  void solve(const double* rhs, double* x) const { factors_->solve(rhs, x); }

  /// An estimate for complete factors, with the matrix's assembly.
  static double bytes(const SpaceSize& size);

 private:
  MatrixInverse::Method method_;
  std::unique_ptr<MatrixInverse> factors_;
};

}  // namespace nsverify::detail
