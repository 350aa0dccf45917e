// Sparse matrices on one rank's rows.
#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "fem/basics/numbers.hpp"
#include "fem/basics/threads.hpp"

namespace nsverify::detail {

/// Calls `action` with `value`, from 1 to `most`, as a constant that loops can be unrolled by.
template <int most, class Action>
void with_constant(int value, Action action) {
  if (value == most) return action(std::integral_constant<int, most>());
  if constexpr (most > 1) with_constant<most - 1>(value, action);
}

/// The nodes of each cell.
struct CellNodes {
  int per_cell = 0;
  std::vector<int> nodes{};

  int cells() const { return static_cast<int>(nodes.size() / per_cell); }
  std::span<const int> of(int cell, int count = 1) const {
    return std::span(nodes).subspan(cell * per_cell, count * per_cell);
  }
};

/// Compressed rows: one for each owned node, with sorted columns in local numbers.
struct Pattern {
  std::vector<int> row_starts{0};
  std::vector<int> columns{};
  /// Where entry (i, j) of each cell's matrix goes; -1 if another rank owns the row.
  std::vector<int> positions{};

  int rows() const { return static_cast<int>(row_starts.size()) - 1; }

  /// The pattern must have this entry.
  int position(int row, int column) const {
    const int* all = columns.data();
    return static_cast<int>(std::lower_bound(all + row_starts[row], all + row_starts[row + 1], column) - all);
  }
};

/// Calls `visit(column, position)` for each entry of a row.
template <class Visit>
void for_row(const Pattern& pattern, int row, Visit visit) {
  for (int k = pattern.row_starts[row], end = pattern.row_starts[row + 1]; k < end; ++k)
    visit(pattern.columns[k], k);
}

/// Calls `visit(row)` for each row, on several threads.
template <class Visit>
void for_rows(const Pattern& pattern, const Visit& visit) {
  for_ranges(pattern.rows(), rows_of_a_task, [&](std::ptrdiff_t begin, std::ptrdiff_t end) {
    for (auto row = static_cast<int>(begin); row < end; ++row) visit(row);
  });
}

/// Couples the nodes that share a cell.
std::shared_ptr<const Pattern> make_pattern(const CellNodes& rows, int owned_rows, const CellNodes& columns);

struct SparseMatrix {
  std::shared_ptr<const Pattern> pattern{};
  Numbers values{};
};

/// y = A x for each of up to three interleaved components.
void multiply(const Pattern& pattern, const Numbers& values, const double* x, double* y, int components);
Numbers multiply(const Pattern& pattern, const Numbers& values, const Numbers& x, int components);

/// y += factor A x, where each entry of A is a square block, by columns.
void add_block_product(const Pattern& pattern, const Numbers& blocks, int components, double factor,
                       const double* x, double* y);

}  // namespace nsverify::detail
