// Has a scheme start and take single steps, and checks what it returns.
#pragma once

#include "schemes/common/scheme.hpp"

namespace nsverify {

/// It measures nothing. Its calls throw Breakdown and SchemeMistake.
class Stepper {
 public:
  /// With `is_prescribed`, a scheme that chooses its steps takes those that it is given.
  Stepper(const Scheme& scheme, Discretisation& on, const Conventions& conventions, bool is_prescribed);

  /// The states up to t = 0, before a first step of length `dt`.
  History start(double dt);
  History start_from(Velocity initial, double dt) const;

  /// As many copies of a state as the scheme looks at, `dt` apart, and the newest at t = 0.
  History at_rest_in(const State& state, double dt) const;

  /// The state at `time`, after step `number` of the run.
  State advance(const History& history, int number, double time);

  /// Makes a state the newest.
  void append(History& history, State next) const;

  /// The `Step` that the measurements of that step need.
  Step step(const History& history, int number, double time) const {
    return {on_, history, number, time, posed_at_};
  }

  /// Whether the solves go on to round-off, and whether the next step estimates its condition number.
  bool is_exacting = true;
  bool estimates_condition = false;

 private:
  History exact_history(double dt);
  State started(const History& history, double dt) const;
  State attempt(const Step& step);
  State take(const History& history, int number, double time);

  const Scheme& scheme_;
  Discretisation& on_;
  Start start_;
  int steps_before_zero_;
  bool is_prescribed_;
  bool bounds_predictor_;
  double posed_at_;
};

/// How many steps before t = 0 an exact history needs the solution.
int depth_of_exact_history(const Scheme& scheme);

}  // namespace nsverify
