#include "fem/assembly/cell_batches.hpp"

#include <numeric>

namespace nsverify::detail {

CellBatches::CellBatches(const CellBlocks& blocks, const QuadratureRule& rule, int dimension)
    : dimension_(dimension) {
  const double reference_volume = std::reduce(rule.weights.begin(), rule.weights.end());
  for (const CellBlock& block : blocks) {
    for (int first = 0; first < block.size; first += lane_count) {
      batches_.push_back(
          {block.first + first, std::min(lane_count, block.size - first), block.affine, geometries()});
      for (int point = 0; point < (block.affine ? 1 : std::ssize(rule.weights)); ++point)
        add_geometry(block, first, point, rule.weights[point] / reference_volume);
    }
    if (block.owned) owned_ = count();
  }
}

void CellBatches::add_geometry(const CellBlock& block, int first, int point, double reference_weight) {
  const Eigen::Array4i cells = Eigen::Array4i::LinSpaced(first, first + lane_count - 1);
  const Eigen::Array4i rows = point * block.size + cells.min(block.size - 1);
  volumes_.emplace_back((cells < block.size).select(block.weights(rows) / reference_weight, 0.0));
  for (int k = 0; k < dimension_ * dimension_; ++k)
    inverse_jacobians_.emplace_back(block.inverse_jacobians(rows, k));
}

int CellBatches::in_a_task(const Layout& layout) {
  constexpr int least_entries = 4096;  // of their cells' matrices
  return std::max(2, least_entries / (layout.cells().per_cell * layout.cells().per_cell));
}

Colouring CellBatches::colouring(const Layout& layout) const {
  return {count(), in_a_task(layout), layout.local(),
          [&](int batch) { return layout.cells().of(batches_[batch].first, batches_[batch].size); }};
}

}  // namespace nsverify::detail
