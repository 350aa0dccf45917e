#include "fem/assembly/quadrature.hpp"

#include <algorithm>

#include "harness/support/errors.hpp"

namespace nsverify::detail {
namespace {

constexpr int points_per_block = 1024;
constexpr int min_cells_per_block = 16;

// A column of point values, as cell by quadrature point.
auto by_cell(double* column, const CellBlock& block) {
  return Eigen::Map<Eigen::MatrixXd>(column, block.size, block.weights.size() / block.size);
}

void fill_in(CellBlock& block, int cell, const MappedCell& mapped) {
  const int d = block.dimension();
  for (int q = 0; q < std::ssize(mapped.points); ++q) {
    if (!(mapped.weights[q] > 0)) {
      refuse(
          "the mesh's curved cell at ({:.4g}, {:.4g}, {:.4g}) folds over; make the cells shorter along the "
          "wall",
          mapped.points[q][0], mapped.points[q][1], mapped.points[q][2]);
    }
    const int row = q * block.size + cell;
    block.weights(row) = mapped.weights[q];
    block.volumes(cell) += mapped.weights[q];
    for (int axis = 0; axis < d; ++axis) {
      block.points(row, axis) = mapped.points[q][axis];
      for (int a = 0; a < d; ++a)
        block.inverse_jacobians(row, a * d + axis) = mapped.inverse_jacobians[q][a][axis];
    }
  }
  block.affine = block.affine && mapped.affine;
}

}  // namespace

PointValues sample(const Shape& shape, const PointValues& points, int count) {
  PointValues values(points.rows(), count);
  if (values.size() > 0)
    shape(std::span(points.data(), points.size()), std::span(values.data(), values.size()));
  return values;
}

std::shared_ptr<const Pattern> pattern_of(const Basis& test, const Basis& trial) {
  return make_pattern(test.layout().cells(), test.layout().owned(), trial.layout().cells());
}

PointValues CellBlock::sample(const Shape& shape, int count) const {
  return detail::sample(shape, points, count);
}

CellBlocks make_blocks(const Mesh& mesh, const QuadratureRule& rule, int dimension) {
  CellBlocks blocks;
  mesh.map_cells(rule, [&](int cell, const MappedCell& mapped) {
    if (blocks.empty() || cell == blocks.back().first + blocks.back().size) {
      const auto points = static_cast<int>(mapped.points.size());
      const bool owned = cell < mesh.owned_cells();
      const int size = std::min(std::max(min_cells_per_block, points_per_block / points / 8 * 8),
                                (owned ? mesh.owned_cells() : mesh.cell_count()) - cell);
      blocks.push_back({cell, size, owned, PointValues(size * points, dimension),
                        Eigen::ArrayXd(size * points), PointValues(size * points, dimension * dimension),
                        Eigen::ArrayXd::Zero(size)});
    }
    fill_in(blocks.back(), cell - blocks.back().first, mapped);
  });
  return blocks;
}

Basis::Basis(const Mesh& mesh, ScalarElement element, const QuadratureRule& rule, int dimension)
    : layout_(mesh, element), points_(layout_.local(), dimension) {
  for (int node = 0; node < layout_.local(); ++node) {
    for (int axis = 0; axis < dimension; ++axis) points_(node, axis) = layout_.nodes().points[node][axis];
  }
  reference_weights_ = Eigen::Map<const Eigen::VectorXd>(rule.weights.data(), std::ssize(rule.weights));
  reference_weights_ /= reference_weights_.sum();
  for (int derivative = -1; derivative < dimension; ++derivative) {
    Eigen::MatrixXd& table = tables_.emplace_back(rule.points.size(), layout_.cells().per_cell);
    for (int q = 0; q < table.rows(); ++q)
      table.row(q) =
          Eigen::Map<const Eigen::RowVectorXd>(shapes().at(rule.points[q], derivative).data(), table.cols());
  }
}

Eigen::MatrixXd Basis::cell_values(const CellBlock& block, const Numbers& coefficients, int component,
                                   int components) const {
  const CellNodes& cells = layout_.cells();
  Eigen::MatrixXd values(block.size, cells.per_cell);
  for (int cell = 0; cell < block.size; ++cell) {
    const auto nodes = cells.of(block.first + cell);
    for (int i = 0; i < cells.per_cell; ++i)
      values(cell, i) = coefficients[nodes[i] * components + component];
  }
  return values;
}

PointValues Basis::evaluate(const CellBlock& block, const Numbers& coefficients, int components,
                            bool gradient) const {
  const int dimension = block.dimension();
  const auto points = table(-1).rows();
  PointValues result(block.size * points, components * (gradient ? 1 + dimension : 1));
  Eigen::ArrayXd slope(result.rows());
  for (int c = 0; c < components; ++c) {
    const Eigen::MatrixXd values = cell_values(block, coefficients, c, components);
    const auto tabulate = [&](const Eigen::MatrixXd& shapes, double* column) {
      Eigen::Map<Eigen::MatrixXd>(column, block.size, points).noalias() = values * shapes.transpose();
    };
    tabulate(table(-1), result.col(c).data());
    if (!gradient) continue;
    auto derivatives = result.middleCols(components + c * dimension, dimension);
    derivatives.setZero();
    for (int a = 0; a < dimension; ++a) {
      tabulate(table(a), slope.data());
      derivatives += block.inverse_jacobians.middleCols(a * dimension, dimension).colwise() * slope;
    }
  }
  return result;
}

void Basis::for_blocks(const CellBlocks& blocks, const std::function<void(const CellBlock&)>& visit) const {
  constexpr int least_blocks = 4;
  const CellNodes& cells = layout_.cells();
  if (!colouring_) {
    colouring_.emplace(static_cast<int>(blocks.size()), least_blocks, layout_.local(),
                       [&](int k) { return cells.of(blocks[k].first, blocks[k].size); });
  }
  colouring_->for_each([&](int k) { visit(blocks[k]); });
}

void Basis::add_to_load(const CellBlock& block, const Eigen::MatrixXd& cell_loads, int component,
                        int components, Numbers& load) const {
  for (int cell = 0; cell < block.size; ++cell) {
    const auto nodes = layout_.cells().of(block.first + cell);
    for (int i = 0; i < std::ssize(nodes); ++i) {
      if (nodes[i] < layout_.owned()) load[nodes[i] * components + component] += cell_loads(cell, i);
    }
  }
}

void Basis::test_values(const CellBlock& block, const Eigen::Ref<const PointValues>& f, Numbers& load) const {
  const auto components = static_cast<int>(f.cols());
  for (int c = 0; c < components; ++c) {
    Eigen::ArrayXd weighted = block.weights * f.col(c);
    add_to_load(block, by_cell(weighted.data(), block) * table(-1), c, components, load);
  }
}

void Basis::test_gradients(const CellBlock& block, const Eigen::Ref<const PointValues>& tensor,
                           Numbers& load) const {
  const int dimension = block.dimension();
  const auto components = static_cast<int>(tensor.cols()) / dimension;
  for (int c = 0; c < components; ++c) {
    for (int a = 0; a < dimension; ++a) {
      Eigen::ArrayXd weighted = block.weights * (tensor.middleCols(c * dimension, dimension) *
                                                 block.inverse_jacobians.middleCols(a * dimension, dimension))
                                                    .rowwise()
                                                    .sum();
      add_to_load(block, by_cell(weighted.data(), block) * table(a), c, components, load);
    }
  }
}

Numbers Basis::interpolate(const Shape& shape, int components, int count) const {
  const PointValues by_node = sample(shape, points_, count).leftCols(components).transpose();
  return {by_node.data(), by_node.data() + by_node.size()};
}

}  // namespace nsverify::detail
