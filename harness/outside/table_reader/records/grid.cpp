#include "harness/outside/table_reader/records/grid.hpp"

#include <algorithm>

#include "harness/outside/table_reader/cells/heading.hpp"
#include "harness/outside/table_reader/cells/numeral.hpp"
#include "harness/outside/table_reader/records/html_lines.hpp"
#include "harness/outside/table_reader/records/json_grids.hpp"
#include "harness/outside/table_reader/records/list_grids.hpp"
#include "harness/outside/table_reader/records/log_grids.hpp"
#include "harness/outside/table_reader/records/row_blocks.hpp"
#include "harness/outside/table_reader/records/table_lines.hpp"
#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

bool overlap(const Grid& a, const Grid& b) {
  return a.rows.front().number <= b.rows.back().number && b.rows.front().number <= a.rows.back().number;
}

std::ptrdiff_t count_measures(const Grid& grid) {
  return std::ranges::count_if(grid.headings, [](const auto& heading) {
    return role_of(heading) == Role::error || role_of(heading) == Role::unknown;
  });
}

// As errors do from level to level, and the errors of one level do not.
bool has_a_falling_column(const Grid& grid) {
  for (std::size_t column = 0; column < grid.columns(); ++column) {
    std::vector<double> values;
    for (const auto& row : grid.rows)
      values.push_back(std::abs(read_numeral(row.cells[column]).value_or(Numeral{}).value));
    if (std::ranges::adjacent_find(values, [](double a, double b) { return a < 1.2 * b; }) == values.end())
      return true;
  }
  return false;
}

// Where they share lines, `wins` says whether a newcomer takes the place of a grid that is there.
template <class Wins>
void admit(std::vector<Grid>& grids, std::vector<Grid> newcomers, Wins wins) {
  // Each pair is compared, and this many take about a second.
  constexpr std::size_t most_pairs = 200'000'000;
  if (grids.size() * newcomers.size() > most_pairs)
    refuse(
        "there are {} blocks and {} lists of numbers, above the limit of {} pairs of them; cut out the table",
        grids.size(), newcomers.size(), most_pairs);
  std::erase_if(newcomers, [&](const Grid& newcomer) {
    return std::ranges::any_of(grids, [&](const Grid& grid) {
      return overlap(grid, newcomer) && grid.rows.size() > 1 && !wins(newcomer, grid);
    });
  });
  std::erase_if(grids, [&](const Grid& grid) {
    return std::ranges::any_of(newcomers, [&](const Grid& newcomer) { return overlap(grid, newcomer); });
  });
  grids.insert(grids.end(), newcomers.begin(), newcomers.end());
}

std::vector<Grid> grids_in(const Strings& lines) {
  std::vector<Grid> grids = row_blocks(lines);
  admit(grids, log_grids(lines), [](const Grid& log, const Grid& other) {
    if (!other.names_a_size())
      return log.names_a_size() || (other.headings.empty() && count_measures(log) > 0) ||
             !other.rows[0].names.empty();
    return !other.rows[0].names.empty() && log.names_a_size() && count_measures(log) > count_measures(other);
  });
  admit(grids, list_grids(lines), [&](const Grid& lists, const Grid& other) {
    const bool is_in_cells =
        lines[lists.rows[0].number - 1].find('|') != std::string::npos && other.form != Form::bars;
    if (lists.names_a_size() || is_in_cells) return true;
    const bool is_of_levels =
        other.names_a_size() || std::ranges::any_of(other.headings, [](const auto& heading) {
          return role_of(heading) == Role::index;
        });
    return !is_of_levels &&
           (lists.columns() > 1 || other.form == Form::log || other.rows[0].cells[0] == "[1]") &&
           has_a_falling_column(lists);
  });
  admit(grids, labelled_columns(lines), [](const Grid& /*column*/, const Grid& /*other*/) { return false; });
  std::ranges::stable_sort(grids, {}, [](const Grid& grid) { return grid.rows[0].number; });
  return grids;
}

}  // namespace

bool Grid::names_a_size() const {
  return std::ranges::any_of(headings, [](const auto& heading) { return is_size(role_of(heading)); });
}

const char* Grid::row_word() const {
  return form == Form::json ? "record" : "line";
}

std::vector<Grid> find_grids(std::string_view text) {
  return find_grids(text, table_lines(text));
}

std::vector<Grid> find_grids(std::string_view text, const Strings& lines) {
  if (auto grids = json_grids(text); !grids.empty()) return grids;
  std::vector<Grid> grids = grids_in(lines);
  const auto is_commented = [&](const CutLine& row) {
    return cut_at_spaces(lines[row.number - 1], 0).commented;
  };
  const auto is_a_table = [&](const Grid& grid) {
    return grid.rows.size() > 1 && (grid.names_a_size() || !std::ranges::all_of(grid.rows, is_commented));
  };
  if (std::ranges::none_of(grids, is_a_table)) {
    if (auto in_comments = grids_in(uncommented(lines)); !in_comments.empty()) grids = std::move(in_comments);
  }
  const bool was_html = is_html(text);
  for (Grid& grid : grids) {
    if (was_html && grid.form == Form::tabs) grid.layout = "an HTML table";
  }
  return grids;
}

}  // namespace nsverify
