#pragma once

#include "fem/detail/petsc.hpp"
#include "fem/element.hpp"

namespace nsverify::detail {

/// A sparse LU factorisation by MUMPS. The ordering is found once, so the matrix's pattern must stay.
class Factorisation {
 public:
  /// Throws Breakdown if the matrix is singular.
  void factor(Mat matrix);

  void solve(Vec rhs, Vec x) const;

  /// An estimate for the whole saddle-point matrix, with its assembly.
  static double bytes(const SpaceSize& size, int dimension);

 private:
  OwnedMat factors_;
};

}  // namespace nsverify::detail
