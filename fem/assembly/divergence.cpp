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

double size_of_entry(const SparseMatrix& matrix, std::ptrdiff_t k, int dimension) {
  return Eigen::Map<const Eigen::VectorXd>(&matrix.values[k * dimension], dimension)
      .lpNorm<Eigen::Infinity>();
}

// `negligible` is by pressure node.
std::optional<SparseMatrix> thinned(const SparseMatrix& matrix, bool rows_are_pressures, int dimension,
                                    const Numbers& negligible) {
  auto pattern = std::make_shared<Pattern>();
  std::vector<std::ptrdiff_t> kept;
  for (int row = 0; row < matrix.pattern->rows(); ++row) {
    for_row(*matrix.pattern, row, [&](int column, int k) {
      if (size_of_entry(matrix, k, dimension) <= negligible[rows_are_pressures ? row : column]) return;
      pattern->columns.push_back(column);
      kept.push_back(k);
    });
    pattern->row_starts.push_back(static_cast<int>(kept.size()));
  }
  if (5 * kept.size() > 4 * matrix.pattern->columns.size()) return std::nullopt;
  Numbers values(kept.size() * dimension);
  for (std::size_t k = 0; k < kept.size(); ++k)
    std::copy_n(&matrix.values[kept[k] * dimension], dimension, &values[k * dimension]);
  return SparseMatrix{std::move(pattern), std::move(values)};
}

template <int lines>
void prefetch_row(const SparseMatrix& matrix, int row, int dimension) {
  const std::ptrdiff_t first = matrix.pattern->row_starts[row];
  prefetch_ahead<lines>(matrix.values.data() + first * dimension);
  prefetch_ahead<1>(matrix.pattern->columns.data() + first);
}

}  // namespace

Divergence::Divergence(const Basis& velocity, const Basis& pressure, const CellBlocks& blocks, int dimensions,
                       const TensorForms* faster)
    : dimension(dimensions),
      by_pressure(assemble_by_axes(pressure, velocity, false, blocks, dimension)),
      by_velocity(assemble_by_axes(velocity, pressure, true, blocks, dimension)),
      largest_entry(max_over(velocity.layout().ranks(), largest_magnitude(by_pressure.values))),
      tensor_forms(faster) {
  if (tensor_forms != nullptr) return;
  Numbers negligible(pressure.layout().local());
  for_rows(*by_pressure.pattern, [&](int row) {
    for_row(*by_pressure.pattern, row, [&](int, int k) {
      negligible[row] = std::max(negligible[row], 1e-14 * size_of_entry(by_pressure, k, dimension));
    });
  });
  pressure.layout().update_ghosts(negligible.data(), 1);
  thinned_by_pressure = thinned(by_pressure, true, dimension, negligible);
  thinned_by_velocity = thinned(by_velocity, false, dimension, negligible);
}

void add_to_scalars(const SparseMatrix& matrix, int dimension, double factor, const double* x, double* y) {
  with_constant<3>(dimension, [&](auto constant) {
    constexpr int d = constant();
    const double* values = matrix.values.data();
    for_rows(*matrix.pattern, [=, &matrix](int row) {
      NodeValues<d> sum = NodeValues<d>::Zero();
      prefetch_row<4 * d - 4>(matrix, row, d);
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
      prefetch_row<2 * d - 3>(matrix, row, d);
      for_row(*matrix.pattern, row, [&](int column, int k) { sum += at_node<d>(values, k) * x[column]; });
      for (int c = 0; c < d; ++c) y[row * d + c] += factor * sum(c);
    });
  });
}

}  // namespace nsverify::detail
