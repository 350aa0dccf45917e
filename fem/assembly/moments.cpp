#include "fem/assembly/moments.hpp"

#include <Eigen/QR>

namespace nsverify::detail {
namespace {

// Turns the rows from `first` on so that the columns from `column` on are zero in as many of the last as can
// be. Returns where those begin.
Eigen::Index compress_rows(Eigen::MatrixXd& table, Eigen::Index first, Eigen::Index column) {
  if (first == table.rows()) return first;
  auto rows = table.bottomRows(table.rows() - first);
  Eigen::ColPivHouseholderQR<Eigen::MatrixXd> factors;
  factors.setThreshold(1e-10).compute(rows.rightCols(table.cols() - column));
  rows.applyOnTheLeft(factors.householderQ().transpose());
  return first + factors.rank();
}

}  // namespace

Moments moments_at_points(const Basis& basis, int dimension) {
  const Eigen::VectorXd roots = basis.reference_weights().cwiseSqrt();
  Moments moments{roots.asDiagonal() * basis.table(-1), {}};
  for (int axis = 0; axis < dimension; ++axis)
    moments.slopes.emplace_back(roots.asDiagonal() * basis.table(axis));
  return moments;
}

Moments fewest_moments(const Basis& basis, int dimension) {
  Moments moments = moments_at_points(basis, dimension);
  const Eigen::Index nodes = moments.values.cols();
  Eigen::MatrixXd all(moments.values.rows(), (1 + dimension) * nodes);
  all.leftCols(nodes) = moments.values;
  for (int axis = 0; axis < dimension; ++axis)
    all.middleCols((1 + axis) * nodes, nodes) = moments.slopes[axis];
  const Eigen::Index of_slopes = compress_rows(all, 0, nodes);
  for (int axis = 0; axis < dimension; ++axis)
    moments.slopes[axis] = all.block(0, (1 + axis) * nodes, of_slopes, nodes);
  moments.values = all.leftCols(nodes);
  moments.values.conservativeResize(compress_rows(moments.values, of_slopes, 0), nodes);
  return moments;
}

}  // namespace nsverify::detail
