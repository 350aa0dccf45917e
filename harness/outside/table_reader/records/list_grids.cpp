#include "harness/outside/table_reader/records/list_grids.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/trim.hpp>

#include "harness/outside/table_reader/cells/heading.hpp"
#include "harness/outside/table_reader/cells/numeral.hpp"
#include "harness/outside/table_reader/records/printed_lists.hpp"

namespace nsverify {
namespace {

using Lists = std::vector<PrintedList>;

bool holds_sizes(const PrintedList& list) {
  return is_size(role_of(list.name)) || names_a_degree(list.name);
}

bool fits(const PrintedList& list, const Lists& table) {
  const std::size_t length = table[0].cells.size();
  if (table.size() > max_table_columns) return false;
  if (!list.name.empty() && std::ranges::count(table, list.name, &PrintedList::name) > 0) return false;
  return list.cells.size() == length || (list.cells.size() + 1 == length && role_of(list.name) == Role::rate);
}

Grid side_by_side(const Lists& lists, int first_line) {
  Grid grid{.layout = "lists", .rows = std::vector<CutLine>(lists[0].cells.size()), .form = Form::lists};
  for (const auto& list : lists) {
    grid.headings.push_back(list.name);
    const std::size_t missing = grid.rows.size() - list.cells.size();
    for (std::size_t row = 0; row < grid.rows.size(); ++row)
      grid.rows[row].cells.push_back(row < missing ? "" : list.cells[row - missing]);
  }
  for (auto& row : grid.rows) row.number = lists.back().last_line;
  grid.rows[0].number = first_line;
  if (std::ranges::count(grid.headings, "") == std::ssize(grid.headings)) grid.headings.clear();
  return grid;
}

}  // namespace

std::vector<Grid> list_grids(const Strings& lines) {
  std::vector<Grid> grids;
  Lists table;
  int first_line = 0;
  const auto close = [&] {
    if (!table.empty() && !std::ranges::all_of(table, holds_sizes))
      grids.push_back(side_by_side(table, first_line));
  };
  for (const PrintedList& list : lists_in(lines)) {
    if (table.empty() || !fits(list, table)) {
      // Errors that are too few or too many for their sizes must not go unnoticed.
      const bool lacks_errors = !table.empty() && std::ranges::all_of(table, holds_sizes);
      if (lacks_errors && role_of(list.name) == Role::error) {
        grids.push_back(side_by_side({list}, list.first_line));
        grids.back().flaw =
            fmt::format("{}: {} has {} for {}", list.first_line, in_quotes(list.name),
                        counted(list.cells.size(), "value"), counted(table[0].cells.size(), "size"));
        continue;
      }
      close();
      std::erase_if(table, [&](const PrintedList& earlier) {
        return holds_sizes(list) || !holds_sizes(earlier) || earlier.cells.size() != list.cells.size();
      });
      if (table.size() > max_table_columns) table.clear();
      first_line = list.first_line;
    }
    table.push_back(list);
  }
  close();
  return grids;
}

std::vector<Grid> labelled_columns(const Strings& lines) {
  std::vector<Grid> grids;
  const auto bare = [](const std::string& text) {
    return boost::trim_copy_if(
        text, [](char c) { return std::string_view(" \t|,;:=").find(c) != std::string_view::npos; });
  };
  std::string above;
  for (int i = 0; i < std::ssize(lines); ++i) {
    const std::string line = bare(lines[i]);
    const std::size_t gap = line.find_last_of(" \t|,;");
    const auto numeral = read_numeral(line.substr(gap + 1));
    if (gap == std::string::npos || !numeral || numeral->whole) {
      if (!words_of(line).empty()) above = bare(line.substr(line.find_last_of("\t|,;") + 1));
      continue;
    }
    if (grids.empty() || grids.back().rows.back().number != i)
      grids.push_back(
          {.layout = "a column with labels", .headings = {"", above}, .form = Form::labelled_column});
    grids.back().rows.push_back(
        {.number = i + 1, .cells = {"at " + bare(line.substr(0, gap)), line.substr(gap + 1)}});
  }
  std::erase_if(grids, [](const Grid& grid) {
    return grid.rows.size() < 3 || role_of(grid.headings[1]) != Role::error;
  });
  return grids;
}

}  // namespace nsverify
