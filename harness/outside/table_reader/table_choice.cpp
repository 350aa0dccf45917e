#include "harness/outside/table_reader/table_choice.hpp"

#include <algorithm>
#include <set>

#include "harness/outside/table_reader/cells/error_policy.hpp"
#include "harness/outside/table_reader/readings/size_column.hpp"
#include "harness/outside/table_reader/readings/without_errors.hpp"
#include "harness/outside/table_reader/roles/columns.hpp"
#include "harness/outside/table_reader/roles/ladder_titles.hpp"
#include "harness/outside/table_reader/roles/stacked_ladders.hpp"
#include "harness/outside/wanted_orders.hpp"
#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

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
    std::vector<Grid> parts = options.sizes.empty() ? ladders_in(tables[table], options.size, in_degree)
                                                    : ladders_with_sizes(tables[table], options.sizes);
    if (parts.empty() && !options.sizes.empty() && (options.table == 0 || options.table == table + 1))
      refuse("--sizes gives {}, for {} in {}{}", counted(options.sizes.size(), "size"),
             counted(tables[table].rows.size(), "level"), lines_of(tables[table]),
             options.across ? "" : ". If the levels run along the rows, give --across");
    for (Grid& ladder : parts) {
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
  std::ranges::move(read_error_names(options.errors), std::back_inserter(names));
  if (names.empty() && !orders.empty() && !orders[0].name.empty()) names = names_of(orders);
  const auto has_none = [&](const Candidate& candidate) {
    const auto columns = names.empty() ? std::vector<Column>{} : columns_of(candidate.grid);
    return std::ranges::none_of(names, [&](const auto& name) { return has_column(columns, name); });
  };
  if (!std::ranges::all_of(candidates, has_none)) std::erase_if(candidates, has_none);
}

// A code may print its errors, and then their rates as a table of their own.
void drop_tables_of_rates(std::vector<Candidate>& candidates) {
  const auto has_only_rates = [](const Candidate& candidate) {
    return !rates_without_errors(columns_of(candidate.grid), false).empty();
  };
  if (std::ranges::all_of(candidates, has_only_rates)) return;
  Strings places;
  for (const Candidate& candidate : candidates) {
    if (has_only_rates(candidate)) places.push_back(lines_of(candidate.grid) + " (rates without errors)");
  }
  if (std::erase_if(candidates, has_only_rates) > 0)
    candidates[0].grid.remarks.push_back(left_out_sentence(places));
}

// Whether the later ones are sections under the first one's headings.
bool are_one_table(const std::vector<Grid>& tables) {
  return std::all_of(tables.begin() + 1, tables.end(), [&](const Grid& table) {
    return tables[0].headings_line > 0 && table.headings_line == 0 && table.headings == tables[0].headings;
  });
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

std::vector<ChosenLadder> choose_ladders(std::string_view text, const Strings& lines,
                                         const TableOptions& options) {
  const auto orders = read_wanted_orders(options.expect);
  const std::vector<Grid> tables = likely_tables(text, lines, options);
  std::vector<Candidate> candidates =
      candidates_in(tables, lines, options, std::ranges::any_of(orders, &WantedOrder::is_exponential));
  if (options.table > candidates.back().number)
    refuse("--table {}: the text has {}", options.table, counted(candidates.back().number, "table"));
  if (options.table > 0)
    std::erase_if(candidates, [&](const Candidate& candidate) { return candidate.number != options.table; });
  keep_those_named(candidates, orders, options);
  const bool is_open = options.table == 0 && !options.all_tables;
  if (is_open && !options.rates_only) drop_tables_of_rates(candidates);
  if (candidates.size() == 1) return {{candidates[0].grid, ""}};

  // The ladders of one table belong together, and any do for a formula or for stated sizes.
  const Strings labels = labels_of(candidates);
  const bool has_a_formula =
      std::ranges::any_of(orders, [](const WantedOrder& order) { return !order.labels().empty(); });
  if (is_open && !are_one_table(tables) && !has_a_formula && options.sizes.empty())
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
