#include "harness/planning/default_levels.hpp"

#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>

#include "harness/model/box_sides.hpp"
#include "harness/model/setting_value.hpp"
#include "harness/planning/courant.hpp"
#include "harness/planning/extra_runs.hpp"

namespace nsverify {
namespace {

// Calls `visit` with the runs of each scheme, element and viscosity, on the levels as they then are.
template <class Visit>
void for_trial_runs(const LadderFactory& factory, Visit visit) {
  for (const auto& scheme : factory.values("scheme")) {
    for (const auto& element : factory.elements()) {
      for (const auto& viscosity : factory.values("viscosity"))
        visit(factory.ladder_for(scheme, element, factory.values("solver")[0], viscosity).runs);
    }
  }
}

}  // namespace

Settings with_defaults(const Settings& given, const ProblemFacts& problem) {
  Settings settings = overlay(problem.defaults, given);
  settings.try_emplace("solver", Setting{{"auto"}, "--solver"});
  const auto missing = [&](const char* key) {
    refuse("{}: the problem sets no {}; add it to the file, or give it as an option",
           given.at("problem").place, key);
  };
  if (!settings.contains("viscosity")) missing("viscosity");
  if (!settings.contains("end_time") && !settings.contains("steps") && !problem.steady) missing("end_time");
  // Time steps alone ask for a ladder in time.
  const char* levels = settings.contains("cells") ? "cells" : "refine";
  Strings& cells = settings.at(levels).values;
  if (!given.contains(levels) && given.contains("dt") && given.at("dt").values.size() > 1)
    cells = {cells.back()};
  return settings;
}

void fit_default_step(Settings& settings, const ProblemFacts& problem, const Engine& engine) {
  constexpr double least_steps = 8;
  constexpr double most_steps = 64;
  const Settings one_step = overlay(settings, {{"steps", {{"1"}}}});
  const Level coarsest = plan_levels(one_step, problem.mesh_size, {}, problem.sides).levels.front();
  if (coarsest.shape.empty() || is_of_unit_size(problem.sides)) return;
  const auto number = [&](const char* key, Range range) {
    return setting_or(settings, key, 0.0, [&](const std::string& text) { return read_number(text, range); });
  };
  RunSettings run{{.problem_source = settings.at("problem").values[0],
                   .viscosity = number("viscosity", Range::non_negative)},
                  coarsest.cells};
  run.shape = coarsest.shape;
  run.end_time = number("end_time", Range::positive);
  const double speed = engine.speed(run);
  double factor = 1 / (2 * (speed > 0 ? speed : 1));
  if (run.end_time > 0) {
    const double steps = std::clamp(std::ceil(2 * speed * run.end_time / run.h()), least_steps, most_steps);
    factor = run.end_time / steps / run.h();
  }
  settings.at("dt").values = {fmt::format("{:.13g}*h", factor)};
}

void fit_default_cells(LadderFactory& factory, const Engine& engine) {
  constexpr int largest_factor = 4;
  const Setting defaults = factory.settings().at("cells");
  for (int factor = 2;; ++factor) {
    bool feasible = true;
    for_trial_runs(factory, [&](const std::vector<Run>& runs) {
      for (const auto& run : runs) feasible = feasible && is_feasible(run.settings, engine);
    });
    if (feasible) return;
    const bool gives_up = factor > largest_factor || factor * factory.levels().back().cells > max_cells;
    Setting cells = defaults;
    for (auto& level : cells.values) {
      std::vector<int> counts = read_side_counts(level, max_cells);
      if (counts.empty()) counts = {read_count(level, max_cells)};
      for (int& count : counts) count *= gives_up ? 1 : factor;
      level = fmt::format("{}", fmt::join(counts, "x"));
    }
    factory.change("cells", cells);
    if (gives_up) return;
  }
}

void shorten_default_step(LadderFactory& factory, const Engine& engine) {
  if (factory.searches_stable_step()) return;
  for_trial_runs(factory, [&](const std::vector<Run>& runs) {
    const auto too_long = [&](const Run& run) {
      const auto advice = engine.advised_step(run.settings);
      return advice && run.settings.dt() > step_under(*advice, run.settings);
    };
    if (std::ranges::none_of(runs, too_long)) return;
    // The advice for the coarsest level holds on the finer ones.
    const RunSettings& coarsest = runs.front().settings;
    factory.change("dt", {{formula_of(engine.advised_step(coarsest).value())},
                          "the default dt of " + coarsest.setup.scheme});
  });
}

}  // namespace nsverify
