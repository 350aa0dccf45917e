#include "fem/solvers/lu/elimination_order.hpp"

#include <camd.h>
#include <metis.h>

#include <array>
#include <mutex>
#include <new>

namespace nsverify::detail {
namespace {

EliminationOrder by_minimum_degree(const Pattern& pattern, int interior) {
  std::vector<int> stage(pattern.rows(), 1);
  std::fill_n(stage.begin(), interior, 0);
  std::vector<int> rows(pattern.rows());
  std::array<double, CAMD_INFO> counts{};
  if (camd_order(pattern.rows(), pattern.row_starts.data(), pattern.columns.data(), rows.data(), nullptr,
                 counts.data(), stage.data()) < 0)
    throw std::bad_alloc();
  std::erase_if(rows, [&](int row) { return row >= interior; });
  return {std::move(rows), counts[CAMD_LNZ]};
}

std::vector<int> by_nested_dissection(const Pattern& pattern, int interior) {
  std::vector<std::vector<idx_t>> neighbours(interior);
  for (int row = 0; row < interior; ++row) {
    for_row(pattern, row, [&](int column, int) {
      if (column >= interior || column == row) return;
      neighbours[row].push_back(column);
      neighbours[column].push_back(row);
    });
  }
  std::vector<idx_t> starts{0};
  std::vector<idx_t> columns;
  for (auto& of_row : neighbours) {
    std::ranges::sort(of_row);
    columns.insert(columns.end(), of_row.begin(), std::unique(of_row.begin(), of_row.end()));
    starts.push_back(static_cast<idx_t>(columns.size()));
  }
  idx_t size = interior;
  std::vector<idx_t> rows(size);
  std::vector<idx_t> places(size);
  static std::mutex random_numbers;  // METIS has one sequence for all threads, which each call seeds
  const std::scoped_lock lock(random_numbers);
  if (METIS_NodeND(&size, starts.data(), columns.data(), nullptr, nullptr, rows.data(), places.data()) !=
      METIS_OK)
    throw std::bad_alloc();
  return {rows.begin(), rows.end()};
}

}  // namespace

EliminationOrder elimination_order(const Pattern& pattern, int interior, bool complete) {
  constexpr double much_fill_in_a_row = 100;
  constexpr int least_rows_to_dissect = 3000;
  if (interior == 0) return {};
  EliminationOrder order = by_minimum_degree(pattern, interior);
  if (complete && interior >= least_rows_to_dissect && order.fill > much_fill_in_a_row * interior)
    order.rows = by_nested_dissection(pattern, interior);
  return order;
}

}  // namespace nsverify::detail
