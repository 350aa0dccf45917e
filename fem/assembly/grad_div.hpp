// The grad-div term on affine cells, without its matrix.
#pragma once

#include "fem/assembly/lane_table.hpp"
#include "fem/assembly/moments.hpp"

namespace nsverify::detail {

/// (div u, div v) from the moments of div u. Of a cell it reads the nodes and the Jacobian, where the matrix
/// has a block for each pair of nodes.
class GradDiv {
 public:
  GradDiv(const Layout& layout, const CellBatches& batches, const Moments& moments);

  /// y += factor G u
  void operator()(double factor, const double* u, double* y) const;

 private:
  template <int d>
  void add_batches(int begin, int end, double factor, const double* u, double* y) const;

  const Layout& layout_;
  const CellBatches& batches_;
  Colouring colouring_;
  LaneTable table_;  // its columns are by node and reference axis
  LaneTable transposed_;
};

}  // namespace nsverify::detail
