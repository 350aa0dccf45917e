#include "fem/solvers/lu/dissection.hpp"

namespace nsverify::detail {
namespace {

constexpr long least_entries_of_a_part = 20'000;

std::vector<int> cut_in(int parts, const Pattern& pattern, int rows) {
  const int length = range_count(rows, parts);
  std::vector<int> part_of(rows);
  for (int row = 0; row < rows; ++row) {
    const int begin = row / length * length;
    const int end = std::min(rows, begin + length);
    part_of[row] = row / length;
    for_row(pattern, row, [&](int column, int) {
      if (column < begin || (column >= end && column < rows))
        part_of[std::min(row, column)] = Dissection::separator;
    });
  }
  return part_of;
}

}  // namespace

Dissection::Dissection(const Pattern& pattern, int rows, int most_parts) : part_of(rows) {
  for (int more = 2; more <= most_parts && more * least_entries_of_a_part <= pattern.row_starts[rows];
       more *= 2) {
    std::vector<int> cut = cut_in(more, pattern, rows);
    // One thread has the separator alone, and its rows fill most.
    const long most_in_separator = more == 2 ? rows / 8 : rows / (16 * more);
    if (std::ranges::count(cut, separator) > most_in_separator) return;
    parts = more;
    part_of = std::move(cut);
  }
}

}  // namespace nsverify::detail
