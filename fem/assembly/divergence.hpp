// The divergence's matrix and its transpose.
#pragma once

#include "fem/assembly/form.hpp"
#include "fem/assembly/tensor_forms.hpp"

namespace nsverify::detail {

/// y += factor A x, for a matrix whose entries are vectors: from vectors to scalars, and the other way.
void add_to_scalars(const SparseMatrix& matrix, int dimension, double factor, const double* x, double* y);
void add_to_vectors(const SparseMatrix& matrix, int dimension, double factor, const double* x, double* y);

/// B, with (B u)_q = (q, div u), and its transpose. An entry holds a value for each axis, side by side.
struct Divergence {
  Divergence(const Basis& velocity, const Basis& pressure, const CellBlocks& blocks, int dimensions,
             const TensorForms* faster);

  /// y += factor B u, and y += factor B^T p.
  void add(double factor, const double* u, double* y) const {
    if (tensor_forms != nullptr) return tensor_forms->add_divergence(factor, u, y);
    add_to_scalars(thinned_by_pressure ? *thinned_by_pressure : by_pressure, dimension, factor, u, y);
  }
  void add_transposed(double factor, const double* p, double* y) const {
    if (tensor_forms != nullptr) return tensor_forms->add_transposed_divergence(factor, p, y);
    add_to_vectors(thinned_by_velocity ? *thinned_by_velocity : by_velocity, dimension, factor, p, y);
  }

  int dimension;
  SparseMatrix by_pressure;
  SparseMatrix by_velocity;
  double largest_entry;
  const TensorForms* tensor_forms;
  /// For products, without the entries that are zero but for round-off, if those are many.
  std::optional<SparseMatrix> thinned_by_pressure{};
  std::optional<SparseMatrix> thinned_by_velocity{};
};

}  // namespace nsverify::detail
