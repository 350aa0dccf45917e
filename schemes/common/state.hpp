// What a step computes, and what later steps see of it.
#pragma once

#include <deque>
#include <map>
#include <string>
#include <variant>

#include "fem/basics/further_functions.hpp"
#include "problems/fields/analytic_field.hpp"

namespace nsverify {

enum class Stage { predictor, final };

/// In `State::kept`: the pressure that the equations were solved for, where the flow's is another. First
/// guesses are made from it.
inline const std::string solved_pressure = "solved pressure";

struct State {
  Flow flow{};
  TimeLevels pressure_time{};         ///< the exact pressure that the computed one stands for
  double artificial_dissipation = 0;  ///< the rate at which the scheme itself takes energy
  std::optional<Flow> predictor{};    ///< the first stage of a scheme with two
  double time = 0;                    ///< set by the time loop

  /// The scheme's own, by name, for `Step::kept`. A number must be the same on all ranks. One that is named
  /// as one of the scheme's `quantities`, or `modified_energy`, is reported.
  std::map<std::string, std::variant<double, Velocity, Pressure>> kept{};

  /// A scheme that `chooses_steps` sets the step to try next, and whether the present one is rejected.
  double next_dt = 0;
  bool rejected = false;

  /// What the scheme adds to the momentum equation's left side, such as grad-div. Forces on walls count it.
  std::optional<Load> added_terms{};

  FurtherFunctions fields{};    ///< one for each further field of the problem's equations
  std::vector<Flow> members{};  ///< of an ensemble, whose mean is the `flow`

  /// Adds to `added_terms`.
  void add_term(Load term) { added_terms = added_terms ? *added_terms + std::move(term) : std::move(term); }

  /// Both stages start from the initial value.
  const Flow& of(Stage stage) const { return stage == Stage::predictor && predictor ? *predictor : flow; }

  const Pressure& pressure_to_guess_from(Stage stage) const {
    const auto* solved = stage == Stage::final ? find<Pressure>(solved_pressure) : nullptr;
    return solved != nullptr ? *solved : of(stage).pressure;
  }

  /// Returns null unless the state keeps a value of that name and type.
  template <class Value>
  const Value* find(const std::string& name) const {
    const auto found = kept.find(name);
    return found == kept.end() ? nullptr : std::get_if<Value>(&found->second);
  }
};

/// The states so far, the newest first.
struct History : std::deque<State> {
  using deque::deque;

  /// Throws SchemeMistake past the oldest.
  const State& operator[](std::size_t back) const;
  State& operator[](std::size_t back) { return at(back); }
};

}  // namespace nsverify
