#include "harness/planning/steady_runs.hpp"

#include <algorithm>
#include <cmath>

#include "harness/model/levels.hpp"
#include "harness/model/setting_value.hpp"

namespace nsverify {

bool is_error_over_time(std::string_view quantity, const MeasuredFields& further) {
  const auto norm = norm_named(quantity, further);
  return norm && norm->in_time != ErrorNorm::InTime::end;
}

void refuse_errors_over_time(const Settings& settings, const ProblemFacts& problem) {
  if (!problem.steady || problem.errors != ErrorSource::exact_solution) return;
  for (const auto* key : {"expect", "quantities"}) {
    if (!settings.contains(key)) continue;
    for (const auto& item : split_list(join(settings.at(key).values, ","), ",=")) {
      for (const Quantity& quantity : quantities_with(problem.fields)) {
        if (!same_name(item, quantity.name) || !is_error_over_time(quantity.name, problem.fields)) continue;
        refuse(
            "{}: {} is taken over time, but {} is steady, so each level stops at its own time; "
            "take u_l2, u_h1 or p_l2",
            settings.at(key).place, quantity.name, problem.label);
      }
    }
  }
}

void set_steady_end_time(Settings& settings, const ProblemFacts& problem, const Engine& engine) {
  // Long steps need some number of them whatever the time, and the finest level must stay within reach.
  constexpr double least_steps = 200;
  constexpr double most_steps = max_steps / 20.0;
  const Setting& source = settings.at("problem");
  double time = 0;
  for (const auto& text : settings.at("viscosity").values) {
    const double viscosity =
        at_place(settings.at("viscosity").place, [&] { return read_number(text, Range::non_negative); });
    time = std::max(time, engine.settling_time({.problem_source = source.values[0], .viscosity = viscosity}));
  }
  if (time == 0) {
    refuse(
        "{}: the problem sets no end_time, and its data do not tell when it is steady; add one to the file, "
        "or give it as an option",
        source.place);
  }
  const auto one_step =
      plan_levels(overlay(settings, {{"steps", {{"1"}}}}), problem.mesh_size, {}, problem.sides).levels;
  const double longest = one_step.front().end_time;
  const double steps =
      std::max(std::min(time / longest, most_steps * one_step.back().end_time / longest), least_steps);
  settings["end_time"] = {{fmt::format("{}", std::ceil(steps) * longest)}, "the default end time"};
}

void refuse_steps_of_steady_solve(const Settings& given, const Path& path) {
  const Conventions conventions = conventions_from(given);
  if (!conventions.steady) return;
  const auto refuse_if = [&](bool is_asked_for, const char* key, const char* what) {
    if (is_asked_for)
      refuse("{} and {}: the steady equations are solved without time steps, so there is no {}",
             given.at("steady").place, given.contains(key) ? given.at(key).place : key, what);
  };
  refuse_if(path.in_time(), "dt", "ladder in time; give several meshes");
  refuse_if(conventions.has_uneven_steps(), "uneven", "spacing of the steps");
  refuse_if(conventions.has_exact_history(), "history", "history before t = 0");
  refuse_if(std::ranges::any_of(values_of(given, "quantities"),
                                [](const std::string& name) { return same_name(name, "stable_dt"); }),
            "quantities", "stable_dt");
}

Strings notices_on_steady_solve(const Ladder& ladder, const Settings& given) {
  if (!ladder.is_free_of_dt) {
    return {fmt::format("The steady state of {} may depend on the time step, and is computed for {}.",
                        ladder.setup().scheme, ladder.refinement)};
  }
  if (!given.contains("dt") && !given.contains("end_time") && !given.contains("steps")) return {};
  return {
      "The steady equations are solved directly, so the result does not depend on the step or the end time."};
}

}  // namespace nsverify
