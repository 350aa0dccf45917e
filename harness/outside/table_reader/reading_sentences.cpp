#include "harness/outside/table_reader/reading_sentences.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "harness/outside/table_reader/readings/error_columns.hpp"

namespace nsverify {
namespace {

std::string describe(Role role) {
  if (is_size(role)) return "another size";
  switch (role) {
    case Role::rate:
      return "a rate";
    case Role::effort:
      return "a time or a count";
    case Role::index:
      return "an index";
    case Role::error:
      return "not named by --expect";
    default:
      return "no error";
  }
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
      values.push_back(in_quotes(column.name));
    } else if (i != sizing.column && !(grid.rows[0].gathered && column.is_constant())) {
      others.push_back(fmt::format("{} ({})", in_quotes(column.name),
                                   describe(repeats_the_size(columns, i, choice.size) ? Role::h
                                            : column.is_degree()                      ? Role::setting
                                                                                      : column.role)));
    }
  }
  for (const auto& [lead, items] : {std::pair{choice.rates_only ? "Rates, without errors" : "Errors", errors},
                                    {"Values", values},
                                    {"Left out", others},
                                    {"In the order", labels}}) {
    if (!items.empty()) sentences.push_back(fmt::format("{}: {}.", lead, join(items, ", ")));
  }
  return sentences;
}

}  // namespace nsverify
