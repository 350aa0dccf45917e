#include "harness/outside/table_reader/records/shaping.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "harness/outside/table_reader/cells/heading.hpp"
#include "harness/outside/table_reader/cells/numeral.hpp"
#include "harness/outside/table_reader/records/headings_above.hpp"
#include "harness/outside/table_reader/records/rate_column.hpp"

namespace nsverify {
namespace {

// The column of a name's n-th occurrence in a line, which is added if it is new.
std::size_t column_for(const std::string& name, std::ptrdiff_t earlier, Strings& headings) {
  for (std::size_t i = 0; i < headings.size(); ++i) {
    if (headings[i] == name && earlier-- == 0) return i;
  }
  headings.push_back(name);
  return headings.size() - 1;
}

// Each line names its own cells, and may use a name more than once.
Grid from_named_values(std::vector<CutLine> rows) {
  Grid grid;
  for (auto& row : rows) {
    Strings cells(grid.headings.size());
    for (std::size_t i = 0; i < row.names.size(); ++i) {
      const auto first = std::find(row.names.begin(), row.names.end(), row.names[i]);
      const auto earlier = std::count(first, row.names.begin() + i, row.names[i]);
      if (earlier > 0 && is_size(role_of(row.names[i])) &&
          row.cells[i] != row.cells[first - row.names.begin()] && grid.flaw.empty())
        grid.flaw = fmt::format("{}: {} has several values in this line; give each level a line of its own",
                                row.number, in_quotes(row.names[i]));
      const std::size_t column = column_for(row.names[i], earlier, grid.headings);
      if (column > max_table_columns) {
        grid.headings.pop_back();
        continue;
      }
      cells.resize(grid.headings.size());
      cells[column] = row.cells[i];
    }
    row.cells = std::move(cells);
  }
  if (grid.headings.empty()) grid.headings.emplace_back();
  for (auto& row : rows) row.cells.resize(grid.headings.size());
  grid.rows = std::move(rows);
  return grid;
}

// Several tabs in a row may only line the columns up.
void collapse_tabs(std::vector<CutLine>& rows) {
  const auto filled = [](const CutLine& row) {
    return row.cells.size() - std::count(row.cells.begin(), row.cells.end(), "");
  };
  const auto all_equal = [&](auto measure) {
    return std::all_of(rows.begin(), rows.end(),
                       [&](const CutLine& row) { return measure(row) == measure(rows[0]); });
  };
  if (!all_equal(filled) || all_equal([](const CutLine& row) { return row.cells.size(); })) return;
  for (auto& row : rows) std::erase(row.cells, "");
}

// Where no row is full, as when one has a label and the others a rate, only their places tell the columns.
void align_with_headings(std::vector<CutLine>& rows, const CutLine& headings) {
  std::vector<CutLine::Extent> places;
  std::size_t width = 0;
  for (const auto& row : rows) {
    places.insert(places.end(), row.extents.begin(), row.extents.end());
    width = std::max(width, row.cells.size());
  }
  std::ranges::sort(places, {}, &CutLine::Extent::first);
  std::vector<CutLine::Extent> columns;
  for (const auto& place : places) {
    if (columns.empty() || place.first > columns.back().last) columns.push_back(place);
    columns.back().last = std::max(columns.back().last, place.last);
  }
  const auto is_over = [&](CutLine::Extent column) {
    return std::ranges::any_of(headings.extents, [&](CutLine::Extent word) {
      return word.first <= column.last && column.first <= word.last;
    });
  };
  if (columns.size() <= width || columns.size() > headings.cells.size() ||
      !std::ranges::all_of(columns, is_over))
    return;
  for (auto& row : rows) {
    Strings cells(columns.size());
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      std::string& cell =
          cells[std::ranges::lower_bound(columns, row.extents[i].first, {}, &CutLine::Extent::last) -
                columns.begin()];
      cell = trim(fmt::format("{} {}", cell, row.cells[i]));
    }
    row.cells = std::move(cells);
    row.extents = columns;
  }
}

// The columns of a short row's cells: all but the rates, or those that they stand in.
std::vector<std::size_t> columns_of(const CutLine& row, const Grid& full, const std::vector<bool>& rates) {
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < rates.size(); ++i) {
    if (!rates[i]) columns.push_back(i);
  }
  if (columns.size() == row.cells.size()) return columns;
  columns.resize(row.cells.size());
  std::iota(columns.begin(), columns.end(), 0);
  if (row.extents.empty()) return columns;
  const auto& places = full.rows[0].extents;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const auto overlaps = [&](CutLine::Extent place) {
      return place.first <= row.extents[i].last && row.extents[i].first <= place.last;
    };
    columns[i] = std::find_if(places.begin(), places.end(), overlaps) - places.begin();
    if (std::count_if(places.begin(), places.end(), overlaps) != 1 || (i > 0 && columns[i] == columns[i - 1]))
      return {};
  }
  return columns;
}

void fill_short_rows(Grid& grid, const Grid& full) {
  std::vector<bool> rates(full.columns());
  for (std::size_t i = 0; i < rates.size(); ++i)
    rates[i] = (!grid.headings.empty() && role_of(grid.headings[i]) == Role::rate) || holds_rates(full, i);
  for (auto& row : grid.rows) {
    if (row.cells.size() == full.columns()) continue;
    const auto columns = columns_of(row, full, rates);
    if (columns.empty() && grid.flaw.empty()) {
      grid.flaw = fmt::format("{}: this row has {} where others have {}; mark each empty one with a dash",
                              row.number, counted(row.cells.size(), "cell"), full.columns());
    }
    Strings cells(full.columns());
    for (std::size_t i = 0; i < columns.size(); ++i) cells[columns[i]] = row.cells[i];
    row.cells = std::move(cells);
  }
}

}  // namespace

Grid shape(const std::vector<CutLine>& above, std::vector<CutLine> rows, const Strings& lines) {
  if (!rows[0].names.empty()) return from_named_values(std::move(rows));
  if (lines[rows[0].number - 1].find('\t') != std::string::npos) collapse_tabs(rows);
  if (!above.empty() && !rows[0].extents.empty()) align_with_headings(rows, above[0]);
  std::size_t width = 0;
  for (const auto& row : rows) width = std::max(width, row.cells.size());
  Grid full;
  for (const auto& row : rows) {
    if (row.cells.size() == width && full.rows.size() < max_table_rows) full.rows.push_back(row);
  }
  Grid grid{.rows = std::move(rows)};
  read_headings(grid, full, above, lines);
  if (full.rows.size() < grid.rows.size()) fill_short_rows(grid, full);
  return grid;
}

Grid with_bracketed_rates(Grid grid) {
  std::set<std::size_t> columns;
  for (const auto& row : grid.rows) {
    for (const auto& [column, rate] : row.bracketed) columns.insert(column);
  }
  for (const std::size_t column : columns) {
    if (!grid.headings.empty()) grid.headings.push_back(fmt::format("rate in column {}", column + 1));
    for (auto& row : grid.rows)
      row.cells.push_back(row.bracketed.contains(column) ? row.bracketed.at(column) : "");
  }
  return grid;
}

}  // namespace nsverify
