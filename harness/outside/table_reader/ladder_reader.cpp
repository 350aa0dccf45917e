#include "harness/outside/table_reader/ladder_reader.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "harness/judging/value_order.hpp"
#include "harness/outside/foreign.hpp"
#include "harness/outside/histories.hpp"
#include "harness/outside/table_reader/cells/log_clock.hpp"
#include "harness/outside/table_reader/column_choice.hpp"
#include "harness/outside/table_reader/column_orders.hpp"
#include "harness/outside/table_reader/reading_sentences.hpp"
#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

// `run` has what all levels share.
Run run_of_row(Run run, const ColumnChoice& choice, const Grid& grid, std::size_t row) {
  const auto& columns = choice.columns;
  const Sizing& sizing = choice.size.sizing;
  const double count = sizing.dimension == 1 ? *columns[*sizing.column].values[row] + sizing.offset : NAN;
  if (sizing.in_degree) {
    run.settings.setup.element = fmt::format("{}", *columns[*sizing.column].values[row]);
  } else if (sizing.in_time) {
    run.settings.steps = 1;
    run.settings.end_time = sizing.sizes[row];
  } else if (count < 1e9 && count == std::round(count)) {
    run.settings.cells = static_cast<int>(count);
  } else {
    run.settings.mesh_size = sizing.sizes[row];
  }
  for (const auto& [index, order] : choice.errors) {
    if (const auto error = columns[index].values[row])
      run.result.values[columns[index].name] = choice.rates_only ? *error : std::abs(*error);
  }
  for (const auto& [index, value] : choice.values) {
    const auto number = columns[index].values[row];
    if (number) run.result.values[columns[index].name] = *number;
    const auto& printed = grid.rows[row].printed;
    if (!value.is_last && printed.contains(columns[index].name))
      run.result.series[columns[index].name].values = printed.at(columns[index].name);
    if (number && value.exact)
      run.result.values[error_of(columns[index].name)] = std::abs(*number - *value.exact);
  }
  return run;
}

// Whether a column of the mesh is constant on a ladder in time, or one of the step on a ladder in space.
bool states_fixed_size(const ColumnChoice& choice) {
  const Sizing& sizing = choice.size.sizing;
  return !sizing.in_degree && !choice.rates_only &&
         std::ranges::any_of(choice.columns, [&](const Column& column) {
           const bool is_of_time = column.role == Role::dt || column.role == Role::steps;
           const bool is_of_mesh =
               column.role == Role::h || column.role == Role::per_side || column.role == Role::total;
           return (sizing.in_time ? is_of_mesh : is_of_time) && column.is_constant();
         });
}

// A 0 or NaN may stand for the rate that the first level lacks.
void keep_levels_with_rates(Ladder& ladder) {
  std::erase_if(ladder.runs[0].result.values, [](const auto& rate) { return !std::isnormal(rate.second); });
  std::erase_if(ladder.runs, [](const Run& run) { return run.result.values.empty(); });
  if (ladder.runs.empty()) refuse("the table has no rate");
  double size = 1;
  for (Run& run : ladder.runs) {
    run.settings.mesh_size = size /= 2;
    run.result.round_off = 0;
  }
}

}  // namespace

ErrorTable read_ladder(const ChosenLadder& chosen, const Strings& lines, const std::string& file,
                       const TableOptions& options, bool has_siblings) {
  const ColumnChoice choice = choose_columns(chosen, lines, file, options, has_siblings);
  const auto& columns = choice.columns;
  const Sizing& sizing = choice.size.sizing;
  const std::string place = place_of_ladder(chosen, file);

  Ladder ladder{.path = sizing.in_time ? Path{0, 1} : Path{1, 0},
                .foreign = true,
                .in_degree = sizing.in_degree,
                .rates_only = choice.rates_only,
                .states_fixed_size = states_fixed_size(choice)};
  std::string title = std::filesystem::path(file).filename();
  if (!chosen.label.empty()) title += ":" + chosen.label;
  const Run blank{{.setup = foreign_case(title)}, foreign_result(options.solver_floor)};
  for (const std::size_t row : sizing.rows())
    ladder.runs.push_back(run_of_row(blank, choice, chosen.grid, row));
  if (choice.rates_only) at_place(place, [&] { keep_levels_with_rates(ladder); });

  Strings labels;
  const auto expect = [&](const Column& column, const ColumnChoice::Order& order,
                          const std::string& quantity) {
    refuse_flaw(file, column.flaw);
    if (!order) return;
    ladder.expectations.push_back(at_place(
        place, [&] { return order_of_column(*order, column, chosen.grid, columns, sizing, labels); }));
    ladder.expectations.back().quantity = quantity;
  };
  for (const auto& [index, order] : choice.errors)
    expect(columns[index], order, ladder.columns.emplace_back(columns[index].name));
  for (const auto& [index, value] : choice.values) {
    const std::string& name = ladder.functionals.emplace_back(columns[index].name);
    expect(columns[index], value.order, value.exact ? ladder.columns.emplace_back(error_of(name)) : name);
  }
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (!choice.errors.contains(i) && !choice.values.contains(i)) ladder.left_out.push_back(columns[i].name);
  }
  for (const auto& [name, values] : chosen.grid.rows.back().printed) ladder.left_out.push_back(name);
  if (ladder.expectations.empty()) ladder.unjudged_because = no_order_expected;
  Strings reading = reading_sentences(chosen.grid, file, choice, labels);
  for (const auto& [name, series] : ladder.runs.back().result.series) {
    if (series.values.size() > 1) reading.push_back(only_the_last_count(name, series.values.size(), 1));
  }
  std::ranges::move(settle_histories(ladder), std::back_inserter(reading));
  return {ladder, reading};
}

}  // namespace nsverify
