// Cells taken a few at a time, for forms that are applied without their matrices.
#pragma once

#include <array>

#include "fem/assembly/quadrature.hpp"

namespace nsverify::detail {

/// A number for each of some cells, which the processor treats at once.
using Lanes = Eigen::Array4d;
constexpr int lane_count = Lanes::SizeAtCompileTime;
using LaneValues = std::vector<Lanes>;

/// Consecutive cells, one to a lane. Spare lanes repeat the last cell, with a volume of zero.
struct CellBatch {
  int first;
  int size;
  bool affine;
  std::ptrdiff_t first_geometry;

  /// Its place in `CellBatches`. An affine batch has one for all points.
  std::ptrdiff_t geometry(std::ptrdiff_t point) const { return first_geometry + (affine ? 0 : point); }
};

class CellBatches {
 public:
  CellBatches(const CellBlocks& blocks, const QuadratureRule& rule, int dimension);

  int dimension() const { return dimension_; }
  int count() const { return static_cast<int>(batches_.size()); }
  /// The number of batches whose cells belong to this rank. These come first.
  int owned() const { return owned_; }
  bool affine() const { return geometries() == count(); }
  const CellBatch& operator[](std::ptrdiff_t number) const { return batches_[number]; }

  std::ptrdiff_t geometries() const { return std::ssize(volumes_); }
  /// Its entries are indexed by reference axis * dimension + axis.
  const Lanes* inverse_jacobian(std::ptrdiff_t geometry) const {
    return &inverse_jacobians_[geometry * dimension_ * dimension_];
  }
  /// A point's weight over its weight on a cell of volume 1.
  const Lanes& volume(std::ptrdiff_t geometry) const { return volumes_[geometry]; }

  /// The number of batches that make a task worth its cost, for this space's work on a cell.
  static int in_a_task(const Layout& layout);
  Colouring colouring(const Layout& layout) const;

 private:
  void add_geometry(const CellBlock& block, int first, int point, double reference_weight);

  int dimension_;
  int owned_ = 0;
  std::vector<CellBatch> batches_;
  LaneValues inverse_jacobians_;
  LaneValues volumes_;
};

/// Each lane's nodes.
inline std::array<const int*, lane_count> nodes_of(const CellBatch& batch, const Layout& layout) {
  const auto in = [&](int lane) {
    return layout.cells().of(batch.first + std::min(lane, batch.size - 1)).data();
  };
  return {in(0), in(1), in(2), in(3)};
}

/// A function's coefficients on the batch, by node and component.
template <int components>
void gather_lanes(const CellBatch& batch, const Layout& layout, const double* x, Lanes* values) {
  const auto nodes = nodes_of(batch, layout);
  for (int i = 0, count = layout.cells().per_cell; i < count; ++i) {
    const auto in = [&](int lane) { return x + std::ptrdiff_t{nodes[lane][i]} * components; };
    const std::array at{in(0), in(1), in(2), in(3)};
    // All loads come first, since a store of lanes may alias them.
    std::array<Lanes, components> of_node;
#pragma GCC unroll 3
    for (int c = 0; c < components; ++c) of_node[c] = Lanes(at[0][c], at[1][c], at[2][c], at[3][c]);
#pragma GCC unroll 3
    for (int c = 0; c < components; ++c) *values++ = of_node[c];
  }
}

/// The transpose, which adds to the owned rows.
template <int components>
void scatter_lanes(const CellBatch& batch, const Layout& layout, const Lanes* values, double* y) {
  using AtNode = Eigen::Array<double, components, 1>;
  const int owned = layout.owned();
  const int count = layout.cells().per_cell;
  const int* node = layout.cells().of(batch.first).data();
  for (int lane = 0, lanes = batch.size; lane < lanes; ++lane) {
    for (int i = 0; i < count; ++i, ++node) {
      AtNode value;
      for (int c = 0; c < components; ++c) value(c) = values[i * components + c](lane);
      if (*node < owned) Eigen::Map<AtNode>(y + std::ptrdiff_t{*node} * components) += value;
    }
  }
}

}  // namespace nsverify::detail
