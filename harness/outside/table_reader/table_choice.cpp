#include "harness/outside/table_reader/table_choice.hpp"

#include <algorithm>
#include <set>
#include "harness/outside/table_reader/readings/size_column.hpp"
#include "harness/outside/table_reader/records/log_grids.hpp"
#include "harness/outside/table_reader/records/orientation.hpp"
#include "harness/outside/table_reader/roles/columns.hpp"
#include "harness/outside/table_reader/roles/ladder_titles.hpp"
#include "harness/outside/table_reader/roles/stacked_ladders.hpp"
#include "harness/outside/wanted_orders.hpp"
#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

// The lower, the more it looks like a ladder.
int distance_to_a_ladder(const Grid& grid) {
  if (grid.rows.size() < 2) return grid.names_a_size() ? 5 : 6;
  if (grid.rows.size() > max_table_rows) return 4;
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

std::vector<Grid> likeliest_tables(std::vector<Grid> grids) {
  if (grids.empty()) refuse("there is no table here: no line has a size and an error, as two numbers");
  std::vector<Grid> tables;
  int least = 5;
  for (Grid& grid : grids) {
    const int distance = distance_to_a_ladder(grid);
    if (distance > least) continue;
    if (distance < std::exchange(least, distance)) tables.clear();
    if (!tables.empty() && is_repeated_in(tables.back(), grid)) tables.pop_back();
    tables.push_back(std::move(grid));
  }
  if (tables.empty()) refuse("there is no table here: no two lines of numbers belong together");
  if (tables.size() > max_table_ladders)
    refuse("there are {} tables, above the limit of {}", tables.size(), max_table_ladders);
  return tables;
}

std::vector<Grid> tables_in(std::string_view text, const Strings& lines, const TableOptions& options) {
  std::vector<Grid> grids =
      options.patterns.empty() ? find_grids(text, lines) : log_grids(lines, read_patterns(options.patterns));
  if (grids.empty() && !options.patterns.empty())
    refuse("--pattern: it finds no errors for two levels or more");
  for (Grid& grid : grids) {
    if (!options.size || !has_column(columns_of(grid), *options.size))
      grid = upright_by_numbers(std::move(grid), options.rates_only);
  }
  const auto values = read_wanted_values(options.values);
  // Values need not look like a ladder of errors.
  const auto lacks_the_values = [&](const Grid& grid) {
    return grid.rows.size() < 2 || !has_column(columns_of(grid), values[0].name);
  };
  if (!values.empty() && options.table == 0 && !std::ranges::all_of(grids, lacks_the_values))
    std::erase_if(grids, lacks_the_values);
  return likeliest_tables(std::move(grids));
}

struct Candidate {
  Grid grid;
  int number;  // for --table
};

// A single table's ladders are numbered, or else the tables.
std::vector<Candidate> candidates_in(const std::vector<Grid>& tables, const Strings& lines,
                                     const TableOptions& options, bool in_degree) {
  std::vector<Grid> ladders;
  std::vector<int> numbers;
  for (int table = 0; table < std::ssize(tables); ++table) {
    for (Grid& ladder : ladders_in(tables[table], options.size, in_degree)) {
      ladders.push_back(std::move(ladder));
      numbers.push_back(tables.size() == 1 ? static_cast<int>(ladders.size()) : table + 1);
    }
  }
  if (ladders.size() > max_table_ladders)
    refuse("there are {} ladders, above the limit of {}", ladders.size(), max_table_ladders);
  if (ladders.empty()) refuse("there is no table here: the columns of sizes are empty");
  if (tables[0].form != Form::json) add_titles(ladders, lines);
  std::vector<Candidate> candidates;
  for (std::size_t i = 0; i < ladders.size(); ++i) candidates.push_back({std::move(ladders[i]), numbers[i]});
  return candidates;
}

// Where the user names all that is wanted, a table that has none of it is not meant.
void keep_those_named(std::vector<Candidate>& candidates, const std::vector<WantedOrder>& orders,
                      const TableOptions& options) {
  Strings names = names_of(read_wanted_values(options.values));
  if (names.empty() && !orders.empty() && !orders[0].name.empty()) names = names_of(orders);
  const auto has_none = [&](const Candidate& candidate) {
    const auto columns = names.empty() ? std::vector<Column>{} : columns_of(candidate.grid);
    return std::ranges::none_of(names, [&](const auto& name) { return has_column(columns, name); });
  };
  if (!std::ranges::all_of(candidates, has_none)) std::erase_if(candidates, has_none);
}

Strings labels_of(const std::vector<Candidate>& candidates) {
  std::vector<Grid> ladders;
  ladders.reserve(candidates.size());
  for (const auto& candidate : candidates) ladders.push_back(candidate.grid);
  return distinguishing_labels(ladders);
}

[[noreturn]] void ask_for_table(const std::vector<Candidate>& candidates, const Strings& labels) {
  constexpr std::size_t most_listed = 8;
  Strings listed;
  std::set<int> numbers;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    if (!numbers.insert(candidates[i].number).second || listed.size() == most_listed) continue;
    listed.push_back(fmt::format("{} for {}{}", candidates[i].number, lines_of(candidates[i].grid),
                                 labels[i].empty() ? "" : " (" + in_quotes(labels[i]) + ")"));
  }
  refuse("there are {} tables. Which is meant? Give --table {}; or --table all", numbers.size(),
         join(listed, ", "));
}

}  // namespace

std::string lines_of(const Grid& grid) {
  const auto [first, last] = std::pair(grid.rows.front().number, grid.rows.back().number);
  return first == last ? fmt::format("{} {}", grid.row_word(), first)
                       : fmt::format("{}s {} to {}", grid.row_word(), first, last);
}

std::vector<ChosenLadder> choose_ladders(std::string_view text, const Strings& lines,
                                         const TableOptions& options) {
  const auto orders = read_wanted_orders(options.expect);
  const std::vector<Grid> tables = tables_in(text, lines, options);
  std::vector<Candidate> candidates =
      candidates_in(tables, lines, options, std::ranges::any_of(orders, &WantedOrder::is_exponential));
  if (options.table > candidates.back().number)
    refuse("--table {}: the text has {}", options.table, counted(candidates.back().number, "table"));
  if (options.table > 0)
    std::erase_if(candidates, [&](const Candidate& candidate) { return candidate.number != options.table; });
  keep_those_named(candidates, orders, options);
  if (candidates.size() == 1) return {{candidates[0].grid, ""}};

  // The ladders of one table belong together if it says what sets them apart, and any do for a formula.
  const Strings labels = labels_of(candidates);
  const bool are_labelled = tables.size() == 1 && std::ranges::count(labels, "") == 0;
  const bool has_a_formula =
      std::ranges::any_of(orders, [](const WantedOrder& order) { return !order.labels().empty(); });
  if (options.table == 0 && !options.all_tables && !are_labelled && !has_a_formula)
    ask_for_table(candidates, labels);

  std::vector<ChosenLadder> chosen;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    const bool is_unique = !labels[i].empty() && std::ranges::count(labels, labels[i]) == 1;
    chosen.push_back({candidates[i].grid, is_unique ? labels[i]
                                                    : fmt::format("{}{}ladder {}", labels[i],
                                                                  labels[i].empty() ? "" : ",", i + 1)});
  }
  return chosen;
}

}  // namespace nsverify
