// The fewest numbers that stand for a function's values at the quadrature points of an affine cell.
#pragma once

#include "fem/assembly/quadrature.hpp"

namespace nsverify::detail {

/// Tables with a column for each shape function. On a cell of volume 1, the integral of a product is the sum
/// of the products of the rows.
struct Moments {
  Eigen::MatrixXd values;
  /// There is one matrix for each reference axis. Their rows go with the first rows of `values`.
  std::vector<Eigen::MatrixXd> slopes;
};

/// A row for each quadrature point, with the root of its weight. These serve on curved cells too.
Moments moments_at_points(const Basis& basis, int dimension);

/// Against an orthonormal basis of the derivatives, continued to one of the functions.
Moments fewest_moments(const Basis& basis, int dimension);

}  // namespace nsverify::detail
