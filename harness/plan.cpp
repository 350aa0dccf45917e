#include "harness/plan.hpp"

#include <algorithm>
#include <cmath>

#include "harness/levels.hpp"
#include "harness/machine.hpp"
#include "harness/quantity.hpp"

namespace nsverify {
namespace {

constexpr int max_frames = 16;

// Steps of the coarsest level, so that nested levels are compared without interpolation in time.
std::vector<double> frame_times(const Level& coarsest) {
  const int frames = std::min(coarsest.steps, max_frames);
  std::vector<double> times;
  for (long frame = 1; frame <= frames; ++frame) {
    const long step = frame * coarsest.steps / frames;
    times.push_back(coarsest.end_time * (static_cast<double>(step) / coarsest.steps));
  }
  return times;
}

Settings with_defaults(const Settings& given, const ProblemFacts& problem) {
  Settings settings = overlay(problem.defaults, given);
  settings.try_emplace("solver", Setting{{"auto"}, "--solver"});
  for (const auto* key : {"viscosity", "end_time"}) {
    if (!settings.contains(key) && !(key == std::string("end_time") && settings.contains("steps"))) {
      refuse("{}: the problem sets no {}; add it to the file, or give it as an option", given.at("problem").place,
             key);
    }
  }
  // Time steps alone ask for a ladder in time.
  Strings& cells = settings.at("cells").values;
  if (!given.contains("cells") && given.contains("dt") && given.at("dt").values.size() > 1) cells = {cells.back()};
  if (!given.contains("dt") && given.contains("cells") && settings.at("dt").values.size() > 1 && cells.size() > 1) {
    refuse("{}: the problem's default is a ladder in time; give dt too", given.at("cells").place);
  }
  return settings;
}

void refuse_repeats(const Setting& setting) {
  for (auto value = setting.values.begin(); value != setting.values.end(); ++value) {
    if (std::find(setting.values.begin(), value, *value) != value) {
      refuse("{}: {} is given twice", setting.place, in_quotes(*value));
    }
  }
}

// The orders that the user expects, of those `measured`.
Values user_orders(const Settings& settings, const Strings& measured) {
  Values orders;
  if (!settings.contains("expect")) return orders;
  at_place(settings.at("expect").place, [&] {
    for (const auto& text : settings.at("expect").values) {
      for (const auto& item : split_list(text)) {
        const Strings parts = split_list(item, "=");
        if (parts.size() != 2) refuse("expected QUANTITY=ORDER, as in u_l2h1=2, not {}", in_quotes(item));
        orders[match_name("error quantity", parts[0], measured)] = read_number(parts[1], Range::positive);
      }
    }
  });
  return orders;
}

class LadderPlanner {
 public:
  LadderPlanner(const Settings& given, const Engine& engine) : engine_(engine) {
    for (const auto* key : {"scheme", "problem"}) {
      if (!given.contains(key)) refuse("no {0} is given: add --{0} NAME ('nsverify list {0}s' shows them)", key);
    }
    const Setting& problem = given.at("problem");
    problem_ = at_place(problem.place, [&] { return engine.problem(problem.values[0]); });
    settings_ = with_defaults(given, problem_);
    for (const auto* key : {"scheme", "solver", "viscosity", "element"}) {
      if (settings_.contains(key)) refuse_repeats(settings_.at(key));
    }
    refinement_ = plan_levels(settings_);
  }

  void append_to(std::vector<Ladder>& ladders) const {
    const std::size_t first = ladders.size();
    const Strings elements = settings_.contains("element") ? values("element") : Strings{""};
    for (const auto& element : elements) {
      for (const auto& viscosity : values("viscosity")) {
        const int group = ladders.empty() ? 0 : ladders.back().group + 1;
        for (const auto& scheme : values("scheme")) {
          for (const auto& solver : values("solver")) {
            if ((ladders.size() + 1) * refinement_.levels.size() > max_runs) {
              refuse("the study has more than the limit of {} runs", max_runs);
            }
            ladders.push_back(ladder_for(scheme, element, solver, viscosity));
            ladders.back().group = group;
          }
        }
      }
    }
    set_expectations({ladders.begin() + first, ladders.end()});
  }

 private:
  const Strings& values(const std::string& key) const { return settings_.at(key).values; }
  const std::string& place(const std::string& key) const { return settings_.at(key).place; }

  Ladder ladder_for(const std::string& scheme, const std::string& element, const std::string& solver,
                    const std::string& viscosity) const {
    const SchemeFacts facts = at_place(place("scheme"), [&] { return engine_.scheme(scheme); });
    Case setup{scheme, problem_.label, values("problem")[0], facts.elements.front(), solver};
    if (!element.empty()) {
      setup.element = at_place(fmt::format("{}: {} cannot use it", place("element"), scheme),
                               [&] { return match_name("element", element, facts.elements); });
    }
    setup.viscosity = at_place(place("viscosity"), [&] { return read_number(viscosity, Range::non_negative); });

    Ladder ladder{.path = refinement_.path, .refinement = refinement_.description, .errors = problem_.errors};
    ladder.parameters = {{"scheme", facts.parameters},
                         {"problem", problem_.parameters},
                         {"solver", at_place(place("solver"), [&] { return engine_.solver(solver); })}};
    const bool compares_levels =
        refinement_.levels.size() > 1 && one_end_time() && problem_.errors != ErrorSource::none &&
        (problem_.errors == ErrorSource::successive_levels || refinement_.path.holds_one_fixed());
    for (const auto& level : refinement_.levels) {
      RunSettings run{setup, level.cells, level.steps, level.end_time};
      if (compares_levels) run.frame_times = frame_times(refinement_.levels.front());
      engine_.check_data(run);
      at_place(place("cells"), [&] { check_feasible(run, engine_); });
      ladder.runs.push_back({run});
    }
    return ladder;
  }

  bool one_end_time() const { return refinement_.levels.front().end_time == refinement_.levels.back().end_time; }

  // Why no order can be measured; empty if one can.
  std::string obstacle() const {
    if (problem_.errors == ErrorSource::none) return "the problem has no errors to measure";
    if (refinement_.levels.size() == 1) return "one level has no order";
    if (!one_end_time()) return "the levels end at different times";
    return "";
  }

  void set_expectations(std::span<Ladder> ladders) const {
    std::vector<Bounds> bounds;
    for (const auto& ladder : ladders) bounds.push_back(engine_.bounds(ladder.setup()));
    Strings measured;
    for (const auto& quantity : quantities()) {
      const auto has_it = [&](const Bounds& some) { return some.contains(std::string(quantity.name)); };
      if (std::any_of(bounds.begin(), bounds.end(), has_it)) measured.emplace_back(quantity.name);
    }
    const Values overrides = user_orders(settings_, measured);
    if (!overrides.empty() && refinement_.levels.size() > 1 && !obstacle().empty()) {
      refuse("{}: no order can be checked, because {}", place("expect"), obstacle());
    }

    for (std::size_t i = 0; i < ladders.size(); ++i) {
      Ladder& ladder = ladders[i];
      ladder.unjudged_because = obstacle();
      if (!ladder.unjudged_because.empty()) continue;
      const bool bounds_apply = problem_.smoothness != Smoothness::rough && ladder.setup().viscosity > 0;
      for (const auto& quantity : measured) {
        if (!bounds[i].contains(quantity)) continue;
        const Bound& bound = bounds[i].at(quantity);
        const double derived = expected_order(bound, ladder.path);
        if (overrides.contains(quantity)) {
          ladder.expectations.push_back({quantity, overrides.at(quantity), bound, true});
        } else if (bounds_apply && std::isfinite(derived)) {
          ladder.expectations.push_back({quantity, derived, bound, false, problem_.smoothness == Smoothness::unknown});
        }
      }
      if (ladder.expectations.empty()) {
        ladder.unjudged_because = "the error bounds need a smooth solution and a positive viscosity";
      }
    }
  }

  const Engine& engine_;
  ProblemFacts problem_;
  Settings settings_;
  Refinement refinement_;
};

}  // namespace

void check_feasible(const RunSettings& settings, const Engine& engine) {
  if (settings.cells > max_cells || settings.steps > max_steps) refuse("the run is above the limits");
  const double needed = engine.cost(settings).bytes;
  if (needed > available_memory()) {
    refuse("{} cells of {} need about {:.3g} GB with the solver '{}', and this machine has {:.3g} GB of memory free",
           settings.cells, settings.setup.element, needed / 1e9, settings.setup.solver, available_memory() / 1e9);
  }
}

std::vector<Ladder> plan(const Study& study, const Engine& engine) {
  std::vector<Ladder> ladders;
  for (const auto& settings : study.ladders) LadderPlanner(settings, engine).append_to(ladders);
  return ladders;
}

}  // namespace nsverify
