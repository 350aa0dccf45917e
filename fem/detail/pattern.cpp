#include "fem/detail/pattern.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace nsverify::detail {
namespace {

template <int components>
void multiply_interleaved(const Pattern& pattern, const double* values, const double* x, double* y) {
  for (int row = 0; row < pattern.rows(); ++row) {
    std::array<double, components> sums{};
    for (int k = pattern.row_starts[row]; k < pattern.row_starts[row + 1]; ++k) {
      for (int c = 0; c < components; ++c) sums[c] += values[k] * x[pattern.columns[k] * components + c];
    }
    std::copy(sums.begin(), sums.end(), y + row * components);
  }
}

}  // namespace

std::shared_ptr<const Pattern> make_pattern(const CellNodes& rows, int owned_rows, const CellNodes& columns) {
  // The places in `rows.nodes` where each owned node stands, by a counting sort.
  std::vector<int> starts(owned_rows + 1);
  for (const int node : rows.nodes) {
    if (node < owned_rows) ++starts[node];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<int> places(starts.back());
  for (int place = 0; place < std::ssize(rows.nodes); ++place) {
    if (rows.nodes[place] < owned_rows) places[--starts[rows.nodes[place]]] = place;
  }

  auto pattern = std::make_shared<Pattern>();
  pattern->positions.assign(rows.nodes.size() * columns.per_cell, -1);
  std::vector<int> row;
  for (int node = 0; node < owned_rows; ++node) {
    const auto its_places = std::span(places).subspan(starts[node], starts[node + 1] - starts[node]);
    row.clear();
    for (const int place : its_places) {
      const auto neighbours = columns.of(place / rows.per_cell);
      row.insert(row.end(), neighbours.begin(), neighbours.end());
    }
    std::sort(row.begin(), row.end());
    row.erase(std::unique(row.begin(), row.end()), row.end());
    for (const int place : its_places) {
      int* position = &pattern->positions[static_cast<std::size_t>(place) * columns.per_cell];
      for (const int column : columns.of(place / rows.per_cell)) {
        *position++ =
            pattern->row_starts.back() + (std::lower_bound(row.begin(), row.end(), column) - row.begin());
      }
    }
    pattern->columns.insert(pattern->columns.end(), row.begin(), row.end());
    pattern->row_starts.push_back(static_cast<int>(pattern->columns.size()));
  }
  return pattern;
}

void multiply(const Pattern& pattern, const Numbers& values, const double* x, double* y, int components) {
  constexpr std::array kernels{multiply_interleaved<1>, multiply_interleaved<2>, multiply_interleaved<3>};
  kernels.at(components - 1)(pattern, values.data(), x, y);
}

Numbers multiply(const Pattern& pattern, const Numbers& values, const Numbers& x, int components) {
  Numbers y(pattern.rows() * components);
  multiply(pattern, values, x.data(), y.data(), components);
  return y;
}

void multiply_add(const SparseMatrix& matrix, double factor, const double* x, int x_stride, double* y,
                  int y_stride) {
  const Pattern& pattern = *matrix.pattern;
  for (int row = 0; row < pattern.rows(); ++row) {
    double sum = 0;
    for (int k = pattern.row_starts[row]; k < pattern.row_starts[row + 1]; ++k) {
      sum += matrix.values[k] * x[pattern.columns[k] * x_stride];
    }
    y[row * y_stride] += factor * sum;
  }
}

}  // namespace nsverify::detail
