#pragma once

#include "fem/detail/form.hpp"

namespace nsverify::detail {

/// Assembles (w.grad u, v) + 1/2 (div w u, v).
class Convection {
 public:
  Convection(const Basis& basis, int dimension);

  Numbers assemble(const CellBlocks& blocks, const Pattern& pattern, const Numbers& w) const;

 private:
  PointValues coefficients_at_points(const CellBlock& block, const Numbers& w) const;

  const Basis& basis_;
  Form form_;
  /// On an affine cell the matrix is linear in the nodal values of w along the reference axes, so it takes
  /// no quadrature: (test function, trial function) by (reference axis, node).
  Eigen::MatrixXd reference_tensor_;
};

}  // namespace nsverify::detail
