#include "harness/outside/curves/curve_ladder.hpp"

#include <algorithm>
#include <cmath>

#include "harness/judging/value_order.hpp"
#include "harness/outside/curves/level_curves.hpp"
#include "harness/outside/foreign.hpp"
#include "harness/outside/histories.hpp"
#include "harness/outside/table_reader/cells/heading.hpp"
#include "harness/outside/table_reader/cells/numeral.hpp"

namespace nsverify {
namespace {

struct CurveLevels {
  std::vector<RunResult> results{};
  std::vector<double> sizes{};  // as far as the headings state them
};

// Reads a heading such as n=16 or h=0.1.
std::optional<double> size_in_heading(const std::string& heading) {
  const std::size_t sign = heading.find('=');
  if (sign == std::string::npos) return std::nullopt;
  const double number = read_numeral(trim(heading.substr(sign + 1))).value_or(Numeral{}).value;
  const Role role = role_of(heading.substr(0, sign));
  if (!(number > 0) || (role != Role::h && role != Role::per_side)) return std::nullopt;
  return role == Role::h ? number : 1 / number;
}

CurveLevels levels_in_columns(const std::string& file, const std::string& name, double solver_floor) {
  const NumberTable table = read_number_table(file);
  CurveLevels levels;
  for (std::size_t column = table.first_column() + 1; column < table.columns(); ++column) {
    at_place(file, [&] {
      // A spreadsheet may end each row with an empty cell.
      if (std::ranges::all_of(table.column(column, true), [](double value) { return std::isnan(value); }))
        return;
      add_profile(levels.results.emplace_back(foreign_result(solver_floor)), table, file, name, column);
      if (const auto size = size_in_heading(table.name_of(column))) levels.sizes.push_back(*size);
    });
  }
  return levels;
}

CurveLevels levels_in_files(const Strings& files, const TableOptions& stated, const CurveOptions& options) {
  const auto values = read_wanted_values(stated.values);
  const auto profiles = read_wanted_profiles(options.profiles);
  CurveLevels levels;
  for (const std::string& file : files) {
    const NumberTable table = read_number_table(file);
    RunResult& result = levels.results.emplace_back(foreign_result(stated.solver_floor));
    at_place(file, [&] {
      for (const WantedValue& value : values) add_history_value(result, table, file, value, options.from);
      for (const auto& [name, column] : profiles)
        add_profile(result, table, file, name, table.require(column));
    });
  }
  if (files.size() == 1) levels.sizes = {1};
  return levels;
}

void expect_orders_of_values(Ladder& ladder, const TableOptions& stated) {
  const auto orders = read_wanted_orders(stated.expect);
  const auto values = read_wanted_values(stated.values);
  std::map<std::string, WantedOrder> by_name;
  for (const WantedOrder& order : orders) {
    if (values.empty()) refuse("--expect: a profile has no order; it gets an uncertainty at each station");
    const auto meant = [&] { return values[find_column(order.name, names_of(values))].name; };
    by_name[order.name.empty() ? "" : at_place("--expect", meant)] = order;
  }
  for (const WantedValue& value : values) {
    ladder.functionals.push_back(value.name);
    const std::string judged = value.exact ? ladder.columns.emplace_back(error_of(value.name)) : value.name;
    const auto order = by_name.find(by_name.contains(value.name) ? value.name : "");
    if (order != by_name.end())
      ladder.expectations.emplace_back(order->second.on({}, ladder.path, true, false)).quantity = judged;
  }
  if (ladder.expectations.empty())
    ladder.unjudged_because = values.empty() ? "no reference is given" : no_order_expected;
}

}  // namespace

ErrorTable read_curve_ladder(const Strings& files, const TableOptions& table, const CurveOptions& options) {
  const auto profiles = read_wanted_profiles(options.profiles);
  if (profiles.empty() == table.values.empty())
    refuse(
        "with a file for each level, say what to take from them: either --values, as in 'mean(Cd)', or "
        "--profile COLUMN");
  const bool has_level_columns = files.size() == 1 && !profiles.empty();
  if (has_level_columns && profiles.size() > 1)
    refuse("--profile: one file has a level in each column, and so one profile");
  if (files.size() > 1 && table.sizes.size() != files.size())
    refuse(
        "each of the {} files is a level, so give as many sizes in their order, as in --sizes 1/16,1/32,1/64",
        files.size());
  CurveLevels levels = has_level_columns ? levels_in_columns(files[0], profiles[0].name, table.solver_floor)
                                         : levels_in_files(files, table, options);
  if (!table.sizes.empty()) levels.sizes = table.sizes;
  if (levels.sizes.size() != levels.results.size())
    refuse("{}: it has {}, so give as many sizes with --sizes, or head its columns as in n=16", files[0],
           counted(levels.results.size(), "level"));

  Ladder ladder{.path = {1, 0}, .foreign = true, .profiles = names_of(profiles)};
  Strings reading;
  for (std::size_t i = 0; i < levels.results.size(); ++i) {
    const double size = table.dimension > 0 && !table.sizes.empty()
                            ? std::pow(levels.sizes[i], -1.0 / table.dimension)
                            : levels.sizes[i];
    if (std::ranges::count(levels.sizes, levels.sizes[i]) > 1)
      refuse("two levels have the size {:g}", levels.sizes[i]);
    std::ranges::copy(levels.results[i].readings, std::back_inserter(reading));
    ladder.runs.push_back({foreign_level(options.name, size), std::move(levels.results[i])});
  }
  std::ranges::sort(ladder.runs, std::greater(), [](const Run& run) { return run.settings.h(); });
  expect_orders_of_values(ladder, table);
  std::ranges::move(settle_histories(ladder), std::back_inserter(reading));
  return {std::move(ladder), reading};
}

}  // namespace nsverify
