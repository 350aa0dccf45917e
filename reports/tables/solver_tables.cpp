#include "reports/tables/solver_tables.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "reports/groups/notation.hpp"

namespace nsverify {
namespace {

constexpr int max_step_rows = 16;
constexpr int mean = 0;  // in place of a step

bool counts(const Group::Member& member) {
  return !member.ladder->solver_conditions.empty();
}

std::optional<double> value_of(const Run& run, const std::string& quantity) {
  const auto found = run.result.values.find(quantity);
  return found == run.result.values.end() ? std::nullopt : std::optional(found->second);
}

int steps_counted(const Run& run) {
  const auto series = run.result.series.find("iterations");
  return series == run.result.series.end() ? 0 : static_cast<int>(series->second.values.size());
}

std::optional<double> count_at(const Run& run, int step) {
  if (step == mean) return value_of(run, "iterations");
  return step <= steps_counted(run) ? std::optional(run.result.series.at("iterations").values[step - 1])
                                    : std::nullopt;
}

// It counts the restarts of one step, or of all steps together.
std::string restarts_text(const Run& run, int step) {
  const auto series = run.result.series.find("restarts");
  if (series == run.result.series.end()) return "";
  const auto& values = series->second.values;
  const double restarts = step == mean ? std::reduce(values.begin(), values.end()) : values.at(step - 1);
  return restarts > 0 ? fmt::format(" ({})", counted(std::lround(restarts), "restart")) : "";
}

std::string count_text(const Run& run, int step) {
  if (const auto count = count_at(run, step))
    return fmt::format("{:.{}f}{}", *count, step == mean ? 1 : 0, restarts_text(run, step));
  const bool ended_here = !run.result.finished() && (step == mean || step == steps_counted(run) + 1);
  return ended_here ? short_breakdown(run) : "";
}

// The first member under the same solver, to whose count the others' are related.
const Group::Member& baseline_of(const Group& group, const Group::Member& member) {
  return *std::find_if(group.members.begin(), group.members.end(), [&](const Group::Member& other) {
    return other.ladder->setup().solver == member.ladder->setup().solver;
  });
}

std::string ratio_text(const Group& group, const Group::Member& member, int step) {
  const Group::Member& baseline = baseline_of(group, member);
  const auto above = count_at(baseline.ladder->runs.back(), step);
  const auto below = count_at(member.ladder->runs.back(), step);
  return &baseline != &member && above && below && *below > 0 ? fmt::format("{:.2f}", *above / *below) : "";
}

std::string published_text(const Group::Member& member, int step) {
  double sum = 0;
  int terms = 0;
  for (const Quote* quote : member.quotes) {
    if (quote->quantity != "iterations" || quote->step == 0 || (step != mean && quote->step != step))
      continue;
    sum += quote->value;
    ++terms;
  }
  return terms == 0 ? "" : fmt::format("{:.{}f}", sum / terms, step == mean ? 1 : 0);
}

}  // namespace

Table iteration_overview(const std::vector<Group>& groups) {
  if (groups.empty()) return {};
  Table table{{{"case", Table::Align::left},
               {"solver", Table::Align::left},
               {"scheme", Table::Align::left},
               {"levels"},
               {"mean iterations"},
               {"ratio"},
               {"condition"},
               {.heading = "u_l2", .shown = notation_of(groups[0].first(), "u_l2")}}};
  for (const auto& group : groups) {
    Table::Cell title(group.title, with_symbols(group.first(), group.title));
    for (const auto& member : group.members) {
      if (!counts(member)) continue;
      const Ladder& ladder = *member.ladder;
      Strings levels;
      Strings means;
      for (const auto& run : ladder.runs) {
        levels.push_back(size_label(ladder, run));
        means.push_back(count_text(run, mean));
      }
      const auto finest = [&](const std::string& quantity) {
        const auto value = value_of(ladder.runs.back(), quantity);
        return value ? fmt::format("{:.3g}", *value) : "";
      };
      table.rows.push_back({std::exchange(title, {}), ladder.setup().solver, member.label_parts.front(),
                            join(levels, ", "), join(means, ", "), ratio_text(group, member, mean),
                            finest("condition_number"), finest("u_l2")});
    }
  }
  return table;
}

Table iterations_by_step(const Group& group) {
  int last = 0;
  for (const auto& member : group.members) {
    const Run& run = member.ladder->runs.back();
    if (counts(member)) last = std::max(last, steps_counted(run) + (run.result.finished() ? 0 : 1));
  }
  if (last == 0) return {};
  std::vector<int> steps;
  for (int step = 1; step <= std::min(last, max_step_rows); ++step) steps.push_back(step);
  steps.push_back(mean);

  Table table{{{"step"}}};
  for (const int step : steps) table.rows.push_back({step == mean ? "mean of all" : std::to_string(step)});
  const auto add_column = [&](Table::Column column, auto text_at) {
    table.columns.push_back(std::move(column));
    for (std::size_t row = 0; row < steps.size(); ++row) table.rows[row].emplace_back(text_at(steps[row]));
  };
  for (const auto& member : group.members) {
    if (!counts(member)) continue;
    add_column({member.label}, [&](int step) { return count_text(member.ladder->runs.back(), step); });
    if (&baseline_of(group, member) != &member) {
      add_column({.heading = "ratio", .joined = true},
                 [&](int step) { return ratio_text(group, member, step); });
    }
  }
  for (const auto& member : group.members) {
    if (published_text(member, mean).empty()) continue;
    add_column({"paper: " + member.label}, [&](int step) { return published_text(member, step); });
  }
  return table;
}

}  // namespace nsverify
