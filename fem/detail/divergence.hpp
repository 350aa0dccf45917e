#pragma once

#include "fem/detail/form.hpp"

namespace nsverify::detail {

/// B, with (B u)_q = (q, div u), and its transpose. An entry holds a value for each axis, side by side.
struct Divergence {
  Divergence(const Basis& velocity, const Basis& pressure, const CellBlocks& blocks, int dimensions);

  /// y += factor B u, and y += factor B^T p.
  void add(double factor, const double* u, double* y) const;
  void add_transposed(double factor, const double* p, double* y) const;

  int dimension;
  SparseMatrix by_pressure;
  SparseMatrix by_velocity;
  double largest_entry;
};

}  // namespace nsverify::detail
