#include "fem/assembly/divergence.hpp"

#include "fem/basics/row_product.hpp"

namespace nsverify::detail {
namespace {

SparseMatrix assemble_by_axes(const Basis& test, const Basis& trial, bool on_test, const CellBlocks& blocks,
                              int dimension) {
  SparseMatrix matrix{pattern_of(test, trial)};
  matrix.values.resize(dimension * matrix.pattern->columns.size());
  for (int axis = 0; axis < dimension; ++axis) {
    const Numbers part = assemble_derivative(test, trial, on_test, axis, blocks, *matrix.pattern, dimension);
    for (std::size_t k = 0; k < part.size(); ++k) matrix.values[k * dimension + axis] = part[k];
  }
  return matrix;
}

}  // namespace

Divergence::Divergence(const Basis& velocity, const Basis& pressure, const CellBlocks& blocks, int dimensions,
                       const TensorForms* faster)
    : dimension(dimensions),
      by_pressure(assemble_by_axes(pressure, velocity, false, blocks, dimension)),
      by_velocity(assemble_by_axes(velocity, pressure, true, blocks, dimension)),
      largest_entry(max_over(velocity.layout().ranks(), largest_magnitude(by_pressure.values))),
      tensor_forms(faster) {}

void add_to_scalars(const SparseMatrix& matrix, int dimension, double factor, const double* x, double* y) {
  with_constant<3>(dimension, [&](auto constant) {
    constexpr int d = constant();
    const double* values = matrix.values.data();
    for_rows(*matrix.pattern, [=, &matrix](int row) {
      NodeValues<d> sum = NodeValues<d>::Zero();
      for_row(*matrix.pattern, row,
              [&](int column, int k) { sum += at_node<d>(values, k) * at_node<d>(x, column); });
      y[row] += factor * sum.sum();
    });
  });
}

void add_to_vectors(const SparseMatrix& matrix, int dimension, double factor, const double* x, double* y) {
  with_constant<3>(dimension, [&](auto constant) {
    constexpr int d = constant();
    const double* values = matrix.values.data();
    for_rows(*matrix.pattern, [=, &matrix](int row) {
      NodeValues<d> sum = NodeValues<d>::Zero();
      for_row(*matrix.pattern, row, [&](int column, int k) { sum += at_node<d>(values, k) * x[column]; });
      for (int c = 0; c < d; ++c) y[row * d + c] += factor * sum(c);
    });
  });
}

}  // namespace nsverify::detail
