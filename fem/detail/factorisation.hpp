#pragma once

#include "fem/detail/petsc.hpp"
#include "fem/element.hpp"

namespace nsverify::detail {

/// A sparse LU factorisation by MUMPS. The ordering is found once, so the matrix's pattern must stay.
class Factorisation {
 public:
  /// Throws Breakdown if the matrix is singular.
  void factor(Mat matrix);

  /// On this rank's part of the vectors.
  void solve(const double* rhs, double* x) const;

  /// An estimate for the whole saddle-point matrix, with its assembly.
  static double bytes(const SpaceSize& size);

 private:
  void analyse(Mat matrix, const MatFactorInfo& options);

  int extra_workspace_percent_ = 40;
  OwnedMat factors_;
};

}  // namespace nsverify::detail
