#include "fem/basics/pattern.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "fem/basics/row_product.hpp"
#include "fem/basics/threads.hpp"

namespace nsverify::detail {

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

  const auto places_of = [&](int node) {
    return std::span(places).subspan(starts[node], starts[node + 1] - starts[node]);
  };
  const int column_count = columns.nodes.empty() ? 0 : std::ranges::max(columns.nodes) + 1;
  // Each task keeps a table as long as a row could be, so there are few.
  const std::ptrdiff_t length = std::max<std::ptrdiff_t>(rows_of_a_task, range_count(owned_rows, 16));

  auto pattern = std::make_shared<Pattern>();
  pattern->row_starts.resize(owned_rows + 1);
  std::vector<std::vector<int>> pieces(range_count(owned_rows, length) + 1);
  for_ranges(owned_rows, length, [&](std::ptrdiff_t begin, std::ptrdiff_t end) {
    std::vector<int>& piece = pieces[begin / length];
    std::vector<int> last_row(column_count, -1);
    for (auto node = static_cast<int>(begin); node < end; ++node) {
      const auto first = std::ssize(piece);
      for (const int place : places_of(node)) {
        for (const int column : columns.of(place / rows.per_cell)) {
          if (std::exchange(last_row[column], node) != node) piece.push_back(column);
        }
      }
      std::sort(piece.begin() + first, piece.end());
      pattern->row_starts[node + 1] = static_cast<int>(std::ssize(piece) - first);
    }
  });
  std::partial_sum(pattern->row_starts.begin(), pattern->row_starts.end(), pattern->row_starts.begin());
  pattern->columns.reserve(pattern->row_starts.back());
  for (const auto& piece : std::exchange(pieces, {}))
    pattern->columns.insert(pattern->columns.end(), piece.begin(), piece.end());

  pattern->positions.assign(rows.nodes.size() * columns.per_cell, -1);
  for_ranges(owned_rows, length, [&](std::ptrdiff_t begin, std::ptrdiff_t end) {
    std::vector<int> position_of(column_count);
    for (auto node = static_cast<int>(begin); node < end; ++node) {
      for_row(*pattern, node, [&](int column, int k) { position_of[column] = k; });
      for (const int place : places_of(node)) {
        int* position = &pattern->positions[static_cast<std::size_t>(place) * columns.per_cell];
        for (const int column : columns.of(place / rows.per_cell)) *position++ = position_of[column];
      }
    }
  });
  return pattern;
}

void multiply_rows(const Pattern& pattern, std::ptrdiff_t begin, std::ptrdiff_t end, const double* values,
                   const double* x, double* y, int components) {
  with_constant<3>(components, [&](auto d) {
    const RowProduct<d(), double> product(pattern, values, x, pattern.row_starts[begin]);
    for (std::ptrdiff_t row = begin; row < end; ++row) at_node<d()>(y, row) = product(row);
  });
}

void multiply(const Pattern& pattern, const Numbers& values, const double* x, double* y, int components) {
  for_ranges(pattern.rows(), rows_of_a_task, [&](std::ptrdiff_t begin, std::ptrdiff_t end) {
    multiply_rows(pattern, begin, end, values.data() + pattern.row_starts[begin], x, y, components);
  });
}

Numbers multiply(const Pattern& pattern, const Numbers& values, const Numbers& x, int components) {
  Numbers y(pattern.rows() * components);
  multiply(pattern, values, x.data(), y.data(), components);
  return y;
}

void add_block_product(const Pattern& pattern, const Numbers& blocks, int components, double factor,
                       const double* x, double* y) {
  with_constant<3>(components, [&](auto constant) {
    constexpr int d = constant();
    const double* entries = blocks.data();
    for_rows(pattern, [&](int row) {
      Eigen::Array<double, d, d> sums = Eigen::Array<double, d, d>::Zero();
      for_row(pattern, row, [&](int column, std::ptrdiff_t k) {
        if constexpr (d > 1) prefetch_ahead<d - 1>(entries + k * d * d);
        for (int c = 0; c < d; ++c) sums.col(c) += at_node<d>(entries, k * d + c) * x[column * d + c];
      });
      at_node<d>(y, row) += factor * sums.rowwise().sum();
    });
  });
}

}  // namespace nsverify::detail
