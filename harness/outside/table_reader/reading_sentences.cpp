#include "harness/outside/table_reader/reading_sentences.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "harness/outside/table_reader/cells/numeral.hpp"
#include "harness/outside/table_reader/readings/error_columns.hpp"

namespace nsverify {
namespace {

// The names of a log that its grid has no column for.
Strings left_out_of_log(const Grid& grid) {
  std::set<std::string> names;
  for (const CutLine& row : grid.rows) {
    for (const auto& [name, values] : row.printed) names.insert(name);
  }
  Strings items;
  for (const auto& name : names) {
    const auto is_its_column = [&](const std::string& heading) {
      return heading == name || heading.ends_with(" " + name) || heading.ends_with(name + " error");
    };
    if (std::ranges::any_of(grid.headings, is_its_column)) continue;
    const Standing standing = standings_of({{name, role_of(name)}}, false)[0];
    items.push_back(
        standing == Standing::error
            ? in_quotes(name) + " (no number on two levels)"
            : left_out_as(name, standing == Standing::presumed_error ? Standing::other_quantity : standing));
  }
  return items;
}

// Lists empty columns of errors, and columns whose cells only start with a number, as "2e-3 +- 1e-5" does.
Strings unreadable_columns(const Grid& grid, const std::vector<Column>& columns) {
  Strings items;
  for (std::size_t i = 0; i < grid.columns(); ++i) {
    const std::string& cell = grid.rows.back().cells[i];
    const auto start = read_numeral(cell.substr(0, cell.find(' ')));
    if (std::ranges::count(columns, i + 1, &Column::number) > 0) continue;
    if (start && !start->whole)
      items.push_back(fmt::format("column {} ({} is not one number)", i + 1, in_quotes(cell)));
    if (is_blank(cell) && !grid.headings.empty() && role_of(grid.headings[i]) == Role::error)
      items.push_back(in_quotes(grid.headings[i]) + " (no numbers)");
  }
  return items;
}

}  // namespace

Strings reading_sentences(const Grid& grid, const std::string& file, const ColumnChoice& choice,
                          const Strings& labels) {
  const auto& columns = choice.columns;
  const Sizing& sizing = choice.size.sizing;
  Strings sentences{fmt::format("Read {} of {} as {}{}: {}.", lines_of(grid), file, grid.layout,
                                grid.headings.empty() ? ", without headings" : "",
                                counted(grid.rows.size(), "level"))};
  if (!choice.rates_only)
    sentences.push_back(fmt::format("Size: {}{}.", formula_of(sizing, columns),
                                    choice.size.from_rates ? ", as the table's own rates show" : ""));
  const std::vector<Standing> standings = standings_of(columns, choice.size, !choice.values.empty());
  Strings errors;
  Strings values;
  Strings others;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const Column& column = columns[i];
    const auto present = column.present();
    if (choice.errors.contains(i)) {
      const bool has_signs =
          !choice.rates_only && std::ranges::any_of(present, [](double value) { return value < 0; });
      errors.push_back(in_quotes(column.name) + (has_signs ? " without its signs" : "") +
                       (present.size() < grid.rows.size() ? " on " + counted(present.size(), "level") : ""));
    } else if (choice.values.contains(i)) {
      values.push_back(in_quotes(column.name) + (choice.values.at(i).order || choice.errors.empty()
                                                     ? ""
                                                     : " (with no order to meet)"));
    } else if (i != sizing.column) {
      others.push_back(left_out_as(column.name, column.is_degree() ? Standing::setting : standings[i]));
    }
  }
  for (const auto& [lead, items] : {std::pair{choice.rates_only ? "Rates, without errors" : "Errors", errors},
                                    {"Values", values},
                                    {"In the order", labels}}) {
    if (!items.empty()) sentences.push_back(fmt::format("{}: {}.", lead, join(items, ", ")));
  }
  std::ranges::move(unreadable_columns(grid, columns), std::back_inserter(others));
  std::ranges::move(left_out_of_log(grid), std::back_inserter(others));
  if (!others.empty()) sentences.push_back(left_out_sentence(others));
  sentences.insert(sentences.end(), grid.remarks.begin(), grid.remarks.end());
  return sentences;
}

}  // namespace nsverify
