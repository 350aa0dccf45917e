#include "fem/detail/convection.hpp"

namespace nsverify::detail {
namespace {

std::vector<Form::Derivatives> terms_in(int dimension) {
  std::vector<Form::Derivatives> terms;
  for (int trial = -1; trial < dimension; ++trial) terms.push_back({-1, trial});
  return terms;
}

}  // namespace

Convection::Convection(const Basis& basis, int dimension)
    : basis_(basis), form_(basis, basis, terms_in(dimension)) {
  const auto points = basis.table(-1).rows();
  const auto nodes = basis.table(-1).cols();
  const auto weights = basis.reference_weights().asDiagonal();
  reference_tensor_.resize(nodes * nodes, dimension * nodes);
  for (int a = 0; a < dimension; ++a) {
    reference_tensor_.middleCols(a * nodes, nodes) =
        form_.products().leftCols(points) * weights * basis.table(a) / 2 +
        form_.products().middleCols((1 + a) * points, points) * weights * basis.table(-1);
  }
}

PointValues Convection::coefficients_at_points(const CellBlock& block, const Numbers& w) const {
  const int d = block.dimension();
  const PointValues field = basis_.evaluate(block, w, d, true);
  PointValues terms = PointValues::Zero(field.rows(), 1 + d);
  for (int axis = 0; axis < d; ++axis) {
    terms.col(0) += field.col(d + axis * d + axis) / 2;
    for (int a = 0; a < d; ++a)
      terms.col(1 + a) += block.inverse_jacobians.col(a * d + axis) * field.col(axis);
  }
  return terms;
}

Numbers Convection::assemble(const CellBlocks& blocks, const Pattern& pattern, const Numbers& w) const {
  Numbers values(pattern.columns.size());
  const auto nodes = basis_.table(-1).cols();
  for (const auto& block : blocks) {
    if (!block.affine) {
      add_cell_matrices(block, form_.cell_matrices(block, coefficients_at_points(block, w)), pattern, values);
      continue;
    }
    const int d = block.dimension();
    Eigen::ArrayXXd along_axes = Eigen::ArrayXXd::Zero(block.size, d * nodes);
    for (int axis = 0; axis < d; ++axis) {
      const Eigen::MatrixXd component = basis_.cell_values(block, w, axis, d);
      for (int a = 0; a < d; ++a) {
        const Eigen::ArrayXd factor =
            block.volumes * block.inverse_jacobians.col(a * d + axis).head(block.size);
        along_axes.middleCols(a * nodes, nodes) += component.array().colwise() * factor;
      }
    }
    add_cell_matrices(block, reference_tensor_ * along_axes.matrix().transpose(), pattern, values);
  }
  return values;
}

}  // namespace nsverify::detail
