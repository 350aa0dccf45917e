#include "harness/campaign/more_levels.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "harness/judging/order_check.hpp"
#include "harness/model/step_tolerance.hpp"
#include "harness/planning/extra_runs.hpp"
#include "harness/planning/frame_times.hpp"

namespace nsverify {
namespace {

// Close levels tell little, and far ones cost much.
constexpr double least_ratio = 1.5;
constexpr double largest_count = max_foreign_size;

double last_ratio(const Ladder& ladder) {
  return ladder.size_of(ladder.runs.end()[-2]) / ladder.size_of(ladder.runs.back());
}

double seconds_for(const Ladder& ladder, const RunSettings& next) {
  RunSettings last = ladder.runs.back().settings;
  last.chosen_steps = 0;  // as it was planned, like the next
  const double ratio = ladder.path.in_time() ? last.dt() / next.dt() : last.h() / next.h();
  return seconds_for_level(ladder, ratio) * (ladder.references.empty() ? 1 : 2);
}

}  // namespace

RunSettings next_level(const Ladder& ladder, const std::vector<Run>& runs, bool is_close) {
  RunSettings next = runs.back().settings;
  double ratio = is_close ? least_ratio : std::clamp(last_ratio(ladder), least_ratio, 2.0);
  if (!ladder.path.in_time()) {
    const int unit = std::lcm(2, std::max(next.cell_unit, 1));  // for macroelements, and a similar mesh
    const double cells = unit * std::ceil(ratio * next.cells / unit - 1e-9);
    next.cells = static_cast<int>(std::min(cells, largest_count));
    ratio = cells / runs.back().settings.cells;
  }
  const double shortening = std::pow(ratio, ladder.path.dt);
  if (next.end_time != runs.front().settings.end_time) {
    next.end_time /= shortening;  // another program's single step
  } else if (next.steps > 0) {
    next = with_shorter_steps(ladder, next, shortening);
  }
  if (!next.frame_times.empty()) next.frame_times = frame_times(runs.front().settings, next);
  return next;
}

void append_level(Ladder& planned, bool is_close) {
  if (!planned.references.empty())
    planned.references.push_back({next_level(planned, planned.references, is_close)});
  planned.runs.push_back({next_level(planned, planned.runs, is_close)});
  ++planned.added_levels;
}

bool takes_other_sizes(const Ladder& ladder) {
  return !ladder.origin().hands_over_sizes ||
         std::ranges::none_of(ladder.expectations, [&](const Expectation& expectation) {
           return std::isinf(expectation.order) ||
                  may_count_halvings(samples_of(ladder, expectation.quantity));
         });
}

bool can_run(const Ladder& ladder, const RunSettings& settings, const RunSource& source) {
  return ladder.origin().has_known_cost ? is_feasible(settings, source)
                                        : std::max(settings.cells, settings.steps) < largest_count;
}

int coarser_cells(const Ladder& ladder) {
  // Another program may take only sizes like those that it was given.
  return ladder.origin().has_known_cost || ladder.path.in_time()
             ? other_mesh(ladder.runs.back().settings.cells)
             : ladder.runs.end()[-2].settings.cells;
}

double seconds_of(const Run& run) {
  return run.result.values.contains("seconds") ? run.result.values.at("seconds") : 0;
}

double seconds_for_level(const Ladder& ladder, double ratio) {
  const Run& finest = ladder.runs.back();
  const Run& before = ladder.runs.end()[-2];
  if (seconds_of(finest) <= 0 || seconds_of(before) <= 0) return 0;
  // Set-up hides the growth of short runs, which is at least that of the unknowns and the steps.
  const double size_growth = std::max(1.0, 1.0 * finest.result.dofs / std::max(before.result.dofs, 1L)) *
                             (finest.settings.steps > 0 ? before.settings.dt() / finest.settings.dt() : 1);
  const double growth = std::max({seconds_of(finest) / seconds_of(before), size_growth, last_ratio(ladder)});
  return seconds_of(finest) * std::pow(growth, std::log(ratio) / std::log(last_ratio(ladder)));
}

std::string outlook_of(const Ladder& ladder, double halvings, const RunSource* source) {
  constexpr double a_week = 7 * 24 * 3600;
  if (source != nullptr && ladder.origin().has_known_cost) {
    RunSettings level = ladder.runs.back().settings;
    const auto grown = [&](int count, double power) {
      return static_cast<int>(std::min(count * std::exp2(halvings * power), largest_count));
    };
    level.cells = grown(level.cells, ladder.path.h);
    level.steps = grown(level.steps, ladder.path.dt);
    if (!is_feasible(bare(level), *source))
      return "That is out of reach: it is past the limits on a run's size, or past this machine's memory.";
  }
  const double seconds = seconds_for_level(ladder, std::exp2(halvings));
  if (seconds > a_week) return "That is out of reach: it would take more than a week.";
  return seconds > 0 ? fmt::format("That would take about {}.", duration_text(std::max(seconds, 0.1))) : "";
}

bool add_levels(std::vector<Ladder>& planned, Outcome& outcome, const Runner& runner, double seconds) {
  double all_seconds = 0;
  bool added = false;
  for (std::size_t i = 0; i < planned.size(); ++i) {
    const auto is_open = [&](const Check& check) {
      return check.ladder == i && check.kind == "order" && check.verdict == Verdict::inconclusive &&
             !check.hidden_by_floor;
    };
    if (std::none_of(outcome.checks.begin(), outcome.checks.end(), is_open)) continue;
    Ladder& ladder = planned[i];
    const auto fits = [&](double needed) {
      return std::max(needed, (all_seconds + needed) / runner.jobs()) <= seconds;
    };
    // Another program may take only sizes like those that it was given.
    const bool is_close = ladder.origin().has_known_cost && !ladder.path.in_time() &&
                          ladder.runs.back().settings.mesh_size == 0 &&
                          !fits(seconds_for(outcome.ladders[i], next_level(ladder, ladder.runs)));
    const RunSettings next = next_level(ladder, ladder.runs, is_close);
    const double needed = seconds_for(outcome.ladders[i], next);
    std::string obstacle;
    if (ladder.added_levels == max_added_levels) {
      obstacle = fmt::format("is past the limit of {} added levels", max_added_levels);
    } else if (!can_run(ladder, next, runner.source())) {
      obstacle = "is past the limits, or this machine's memory";
    } else if (!fits(needed)) {
      obstacle = fmt::format("would take about {}, more than the time left", duration_text(needed));
    }
    for (auto& check : outcome.checks) {
      if (is_open(check) && !obstacle.empty())
        check.outlook = fmt::format("The next level, {}, {}.", level_name(ladder, next), obstacle);
    }
    if (!obstacle.empty()) continue;
    append_level(ladder, is_close);
    all_seconds += needed;
    added = true;
  }
  return added;
}

}  // namespace nsverify
