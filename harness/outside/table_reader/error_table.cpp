#include "harness/outside/table_reader/error_table.hpp"

#include <algorithm>

#include "harness/outside/table_reader/ladder_reader.hpp"
#include "harness/outside/table_reader/readings/size_column.hpp"
#include "harness/outside/table_reader/records/table_lines.hpp"
#include "harness/outside/wanted_orders.hpp"
#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

// Each ladder may lack a column that the user names, but one must have it.
void require_column(const char* option, const std::string& name, const std::vector<ChosenLadder>& ladders) {
  const auto has_it = [&](const ChosenLadder& ladder) { return has_column(columns_of(ladder.grid), name); };
  if (std::ranges::none_of(ladders, has_it))
    at_place(option, [&] { return column_named(columns_of(ladders[0].grid), name); });
}

}  // namespace

std::vector<ErrorTable> read_error_tables(std::string_view text, const std::string& name,
                                          const TableOptions& options) {
  const Strings lines = at_place(name, [&] { return table_lines(text); });
  const auto ladders = at_place(name, [&] { return choose_ladders(text, lines, options); });
  if (ladders.size() > 1) {
    at_place(name, [&] {
      for (const auto& order : read_wanted_orders(options.expect)) {
        if (!order.name.empty()) require_column("--expect", order.name, ladders);
      }
      for (const auto& value : read_wanted_values(options.values))
        require_column("--values", value.name, ladders);
      for (const auto& column : read_error_names(options.errors)) require_column("--errors", column, ladders);
      for (const auto& column : options.skip) require_column("--skip", column, ladders);
    });
  }
  std::vector<ErrorTable> tables;
  for (const auto& ladder : ladders) {
    tables.push_back(read_ladder(ladder, lines, name, options, ladders.size() > 1));
    tables.back().ladder.group = static_cast<int>(tables.size()) - 1;
  }
  return tables;
}

ErrorTable read_error_table(std::string_view text, const std::string& name, const TableOptions& options) {
  auto tables = read_error_tables(text, name, options);
  if (tables.size() > 1)
    refuse("{}: there are {} ladders. For the first, give --table 1", name, tables.size());
  return tables[0];
}

}  // namespace nsverify
