#include "harness/more_levels.hpp"

#include <algorithm>
#include <cmath>

#include "harness/order_check.hpp"
#include "harness/plan.hpp"

namespace nsverify {
namespace {

constexpr int max_added_levels = 8;
constexpr double largest_count = max_foreign_size;

double last_ratio(const Ladder& ladder) {
  return ladder.size_of(ladder.runs.end()[-2]) / ladder.size_of(ladder.runs.back());
}

// Close levels tell little, and far ones cost much.
double next_ratio(const Ladder& ladder) {
  return std::clamp(last_ratio(ladder), 1.5, 2.0);
}

RunSettings next_level(const Ladder& ladder, const std::vector<Run>& runs) {
  RunSettings next = runs.back().settings;
  double ratio = next_ratio(ladder);
  if (!ladder.path.in_time()) {
    const double even = 2 * std::ceil(ratio * next.cells / 2 - 1e-9);  // for macroelements
    next.cells = static_cast<int>(std::min(even, largest_count));
    ratio = even / runs.back().settings.cells;
  }
  const double shortening = std::pow(ratio, ladder.path.dt);
  if (next.end_time != runs.front().settings.end_time) {
    next.end_time /= shortening;  // another program's single step
  } else if (next.steps > 0) {
    next.steps = static_cast<int>(std::min(std::ceil(next.steps * shortening - 1e-6), largest_count));
  }
  if (!next.frame_times.empty()) next.frame_times = frame_times(runs.front().settings, next);
  return next;
}

}  // namespace

double seconds_for_level(const Ladder& ladder, double ratio) {
  const auto seconds_of = [](const Run& run) {
    return run.result.values.contains("seconds") ? run.result.values.at("seconds") : 0;
  };
  const Run& finest = ladder.runs.back();
  const Run& before = ladder.runs.end()[-2];
  if (seconds_of(finest) <= 0 || seconds_of(before) <= 0) return 0;
  // Set-up hides the growth of short runs, which is at least that of the unknowns and the steps.
  const double size_growth = std::max(1.0, 1.0 * finest.result.dofs / std::max(before.result.dofs, 1L)) *
                             (finest.settings.steps > 0 ? before.settings.dt() / finest.settings.dt() : 1);
  const double growth = std::max({seconds_of(finest) / seconds_of(before), size_growth, last_ratio(ladder)});
  return seconds_of(finest) * std::pow(growth, std::log(ratio) / std::log(last_ratio(ladder)));
}

bool add_levels(std::vector<Ladder>& planned, Outcome& outcome, const Runner& runner, double seconds) {
  double all_seconds = 0;
  bool added = false;
  for (std::size_t i = 0; i < planned.size(); ++i) {
    const auto is_open = [&](const Check& check) {
      return check.ladder == i && check.kind == "order" && check.verdict == Verdict::inconclusive;
    };
    if (std::none_of(outcome.checks.begin(), outcome.checks.end(), is_open)) continue;
    Ladder& ladder = planned[i];
    const RunSettings next = next_level(ladder, ladder.runs);
    const double needed =
        seconds_for_level(outcome.ladders[i], ladder.size_of(ladder.runs.back()) / ladder.size_of({next})) *
        (ladder.references.empty() ? 1 : 2);
    std::string obstacle;
    if (ladder.added_levels == max_added_levels) {
      obstacle = fmt::format("is past the limit of {} added levels", max_added_levels);
    } else if (ladder.foreign ? std::max(next.cells, next.steps) >= largest_count
                              : !is_feasible(next, runner.source())) {
      obstacle = "is past the limits, or this machine's memory";
    } else if (std::max(needed, (all_seconds + needed) / runner.jobs()) > seconds) {
      obstacle = fmt::format("would take about {}, more than the time left", duration_text(needed));
    }
    for (auto& check : outcome.checks) {
      if (is_open(check) && !obstacle.empty())
        check.outlook = fmt::format("The next level, {}, {}.", level_name(next), obstacle);
    }
    if (!obstacle.empty()) continue;
    if (!ladder.references.empty()) ladder.references.push_back({next_level(ladder, ladder.references)});
    ladder.runs.push_back({next});
    ++ladder.added_levels;
    all_seconds += needed;
    added = true;
  }
  return added;
}

}  // namespace nsverify
