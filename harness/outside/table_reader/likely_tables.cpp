#include "harness/outside/table_reader/likely_tables.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "harness/outside/table_reader/cells/error_policy.hpp"
#include "harness/outside/table_reader/readings/size_column.hpp"
#include "harness/outside/table_reader/records/log_grids.hpp"
#include "harness/outside/table_reader/records/orientation.hpp"
#include "harness/outside/table_reader/roles/stacked_ladders.hpp"
#include "harness/outside/wanted_orders.hpp"
#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

// The lower, the more it looks like a ladder.
int distance_to_a_ladder(const Grid& grid) {
  if (grid.rows.size() < 2) return grid.names_a_size() ? 5 : 6;
  if (grid.rows.size() > max_table_rows) return 4;
  if (grid.columns() > max_table_columns && !grid.names_a_size()) return 5;
  const auto columns = columns_of(grid);
  const auto has = [&](auto test) { return std::ranges::any_of(columns, test); };
  const bool has_levels = has([](const Column& column) {
    return (is_size(column.role) || column.is_degree()) && !column.is_constant();
  });
  const bool has_errors = has([](const Column& column) { return column.role == Role::error; });
  const bool has_rates =
      has([](const Column& column) { return column.role == Role::rate && !column.integers; });
  const bool falls = has([](const Column& column) {
    auto values = column.present();
    if (values.size() < 2 || column.whole || column.role != Role::unknown) return false;
    const auto [least, most] = std::minmax({std::abs(values.front()), std::abs(values.back())});
    return most > 1.5 * least;
  });
  // A log may end in a table of what it has printed level by level.
  if ((has_levels && (has_errors || has_rates || falls)) || (has_errors && has_rates))
    return grid.rows[0].gathered ? 1 : 0;
  return has_errors ? 2 : has_levels || has_rates || (falls && grid.rows.size() > 2) ? 3 : 4;
}

// Some codes print the whole table again after each level.
bool is_repeated_in(const Grid& grid, const Grid& later) {
  return grid.rows.size() <= later.rows.size() &&
         std::equal(grid.rows.begin(), grid.rows.end(), later.rows.begin(),
                    [](const CutLine& a, const CutLine& b) { return a.cells == b.cells; });
}

// A table of errors that stall looks less like a ladder than one whose errors fall, but is as much of one.
bool has_measures_on_levels_of(const Grid& grid, const Grid& ladder) {
  const auto levels = [](const Grid& some) {
    Strings firsts;
    for (const CutLine& row : some.rows) firsts.push_back(row.cells[0]);
    return firsts;
  };
  if (!grid.names_a_size() || grid.form != ladder.form || grid.rows.size() > max_table_rows ||
      levels(grid) != levels(ladder))
    return false;
  return std::ranges::any_of(columns_of(grid), [](const Column& column) {
    return column.role == Role::unknown && !column.whole && !column.is_constant() &&
           may_name_an_error(column.name);
  });
}

std::vector<Grid> likeliest_of(const std::vector<Grid>& grids) {
  if (grids.empty()) refuse("there is no table here: no line has a size and an error, as two numbers");
  std::vector<int> distances(grids.size());
  std::ranges::transform(grids, distances.begin(), distance_to_a_ladder);
  const auto least = std::ranges::min_element(distances);
  if (*least > 5) refuse("there is no table here: no two lines of numbers belong together");
  std::vector<Grid> tables;
  for (std::size_t i = 0; i < grids.size(); ++i) {
    if (distances[i] > *least && !has_measures_on_levels_of(grids[i], grids[least - distances.begin()]))
      continue;
    if (!tables.empty() && is_repeated_in(tables.back(), grids[i])) tables.pop_back();
    tables.push_back(grids[i]);
  }
  if (tables.size() > max_table_ladders)
    refuse("there are {} tables, above the limit of {}", tables.size(), max_table_ladders);
  return tables;
}

// Whatever a log prints on its levels becomes a column once the user names it.
void add_named_columns(Grid& grid, const Strings& names) {
  Strings printed;
  for (const auto& [name, values] : grid.rows.back().printed) printed.push_back(name);
  for (const auto& name : names) {
    const Strings meant = headings_meant_by(name, printed);
    if (meant.size() != 1 || role_of(meant[0]) == Role::error || has_column(columns_of(grid), name)) continue;
    grid.headings.push_back(meant[0]);
    for (CutLine& row : grid.rows)
      row.cells.push_back(row.printed.contains(meant[0]) ? fmt::format("{}", row.printed.at(meant[0]).back())
                                                         : "");
  }
}

bool fits_the_sizes(const Grid& grid, const TableOptions& options) {
  return options.sizes.empty() || !ladders_with_sizes(grid, options.sizes).empty();
}

Grid with_levels_in_rows(const Grid& grid, const TableOptions& options) {
  const bool has_sizes = !options.sizes.empty();
  if (options.across || (has_sizes && (repeats_as_levels_do(grid) ||
                                       (has_sizes_in_headings(grid) && !fits_the_sizes(grid, options)))))
    return turned_across(grid, options.sizes.size());
  if (options.size && has_column(columns_of(grid), *options.size)) return grid;
  const Grid turned = upright_by_numbers(grid, options.rates_only);
  return fits_the_sizes(turned, options) ? turned : grid;
}

// Lists the grids that have errors but are not part of the chosen tables.
Strings passed_over(const std::vector<Grid>& grids, const std::vector<Grid>& tables) {
  Strings places;
  for (const Grid& grid : grids) {
    const auto is_an_error = [](const std::string& heading) { return role_of(heading) == Role::error; };
    const auto has_it = [&](const Grid& table) { return is_repeated_in(grid, table); };
    if (grid.rows.size() > 1 && std::ranges::any_of(grid.headings, is_an_error) &&
        std::ranges::none_of(tables, has_it))
      places.push_back(lines_of(grid) + " (less like a ladder)");
  }
  return places;
}

}  // namespace

std::string lines_of(const Grid& grid) {
  const auto [first, last] = std::pair(grid.rows.front().number, grid.rows.back().number);
  return first == last ? fmt::format("{} {}", grid.row_word(), first)
                       : fmt::format("{}s {} to {}", grid.row_word(), first, last);
}

std::vector<Grid> likely_tables(std::string_view text, const Strings& lines, const TableOptions& options) {
  std::vector<Grid> grids =
      options.patterns.empty() ? find_grids(text, lines) : log_grids(lines, read_patterns(options.patterns));
  if (grids.empty() && !options.patterns.empty())
    refuse("--pattern: it finds no errors for two levels or more");
  const Strings values = names_of(read_wanted_values(options.values));
  const Strings errors = read_error_names(options.errors);
  for (Grid& grid : grids) {
    for (const Strings& names : {values, errors, names_of(read_wanted_orders(options.expect))})
      add_named_columns(grid, names);
    grid = with_levels_in_rows(grid, options);
  }
  // What the options describe need not look like a ladder of errors.
  std::vector<Grid> described = grids;
  const auto keep_if_any = [&](auto test) {
    if (std::ranges::any_of(described, test)) std::erase_if(described, std::not_fn(test));
  };
  for (const Strings& names : {values, errors}) {
    const auto has_one = [&](const Grid& grid) {
      const auto columns = columns_of(grid);
      return grid.rows.size() > 1 &&
             std::ranges::any_of(names, [&](const auto& name) { return has_column(columns, name); });
    };
    if (!names.empty() && options.table == 0) keep_if_any(has_one);
  }
  if (options.table == 0) keep_if_any([&](const Grid& grid) { return fits_the_sizes(grid, options); });
  std::vector<Grid> tables = likeliest_of(described);
  if (const Strings places = passed_over(grids, tables); !places.empty())
    tables[0].remarks.push_back(left_out_sentence(places));
  return tables;
}

}  // namespace nsverify
