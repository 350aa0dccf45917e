#include "fem/assembly/convection.hpp"

namespace nsverify::detail {
namespace {

std::vector<Form::Derivatives> terms_in(int dimension) {
  std::vector<Form::Derivatives> terms;
  for (int trial = -1; trial < dimension; ++trial) terms.push_back({-1, trial});
  return terms;
}

}  // namespace

Convection::Convection(const Basis& basis, int dimension, double divergence_share)
    : basis_(basis), divergence_share_(divergence_share), form_(basis, basis, terms_in(dimension)) {
  if (form_.products().size() == 0) return;
  const auto points = basis.table(-1).rows();
  const auto nodes = basis.table(-1).cols();
  const auto weights = basis.reference_weights().asDiagonal();
  reference_tensor_.resize(nodes * nodes, dimension * nodes);
  for (int a = 0; a < dimension; ++a) {
    reference_tensor_.middleCols(a * nodes, nodes) =
        form_.products().leftCols(points) * weights * basis.table(a) * divergence_share +
        form_.products().middleCols((1 + a) * points, points) * weights * basis.table(-1);
  }
}

PointValues Convection::coefficients_at_points(const CellBlock& block, const Numbers& w) const {
  const int d = block.dimension();
  const PointValues field = basis_.evaluate(block, w, d, true);
  PointValues terms = PointValues::Zero(field.rows(), 1 + d);
  for (int axis = 0; axis < d; ++axis) {
    terms.col(0) += divergence_share_ * field.col(d + axis * d + axis);
    for (int a = 0; a < d; ++a)
      terms.col(1 + a) += block.inverse_jacobians.col(a * d + axis) * field.col(axis);
  }
  return terms;
}

Eigen::MatrixXd Convection::cell_matrices(const CellBlock& block, const Numbers& w) const {
  if (!block.affine || reference_tensor_.size() == 0)
    return form_.cell_matrices(block, coefficients_at_points(block, w));
  const int d = block.dimension();
  const auto nodes = basis_.table(-1).cols();
  Eigen::ArrayXXd along_axes = Eigen::ArrayXXd::Zero(block.size, d * nodes);
  for (int axis = 0; axis < d; ++axis) {
    const Eigen::MatrixXd component = basis_.cell_values(block, w, axis, d);
    for (int a = 0; a < d; ++a) {
      const Eigen::ArrayXd factor =
          block.volumes * block.inverse_jacobians.col(a * d + axis).head(block.size);
      along_axes.middleCols(a * nodes, nodes) += component.array().colwise() * factor;
    }
  }
  return reference_tensor_ * along_axes.matrix().transpose();
}

Numbers Convection::assemble(const CellBlocks& blocks, const Pattern& pattern, const Numbers& w) const {
  Numbers values(pattern.columns.size());
  basis_.for_blocks(blocks, [&](const CellBlock& block) {
    add_cell_matrices(block, cell_matrices(block, w), pattern, values.data());
  });
  return values;
}

Numbers Convection::apply(const CellBlocks& blocks, const Numbers& w, const Numbers& u) const {
  if (blocks.empty()) return {};
  const Layout& layout = basis_.layout();
  const int d = blocks.front().dimension();
  Numbers load(d * layout.local());
  basis_.for_blocks(blocks, [&](const CellBlock& block) {
    const Eigen::MatrixXd matrices = cell_matrices(block, w);
    const double* entry = matrices.data();
    with_constant<3>(d, [&](auto components) {
      using Vector = Eigen::Array<double, components(), 1>;
      for (int cell = block.first; cell < block.first + block.size; ++cell) {
        for (const int row : layout.cells().of(cell)) {
          Vector sum = Vector::Zero();
          for (const int column : layout.cells().of(cell))
            sum += *entry++ * Eigen::Map<const Vector>(&u[column * components]);
          Eigen::Map<Vector>(&load[row * components]) += sum;
        }
      }
    });
  });
  load.resize(d * layout.owned());
  return load;
}

}  // namespace nsverify::detail
