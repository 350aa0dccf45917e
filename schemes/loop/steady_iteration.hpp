// The two iterations to a steady state on one mesh.
#pragma once

#include "schemes/loop/floors.hpp"
#include "schemes/loop/steady_state.hpp"

namespace nsverify {

/// Both ways of iterating throw Breakdown if they do not converge.
class SteadyIteration {
 public:
  struct Guess {
    State state;
    bool is_near;  ///< whether it is a coarser mesh's steady state
  };

  /// The tolerance is on the relative change of the velocity and of each further field, in L2.
  SteadyIteration(const Scheme& scheme, Discretisation& on, const RunSettings& settings,
                  double tolerance = 1e-10)
      : scheme_(scheme), on_(on), settings_(settings), tolerance_(tolerance) {}

  /// Newton's method, and where that fails a continuation in the viscosity, and then one in pseudo-time. None
  /// if the scheme gives no Jacobian, or if that is singular since the equations leave a mean free.
  std::optional<State> by_newton(const Guess& guess);

  /// Anderson's acceleration of the scheme's step. From the scheme's own steady state it takes one step.
  SteadyState by_own_steps(const State& guess);

  /// The number of Newton's iterations, and of the steps that changed the state.
  int count() const { return count_; }

 private:
  std::optional<State> newton_step(const State& state, double dt);
  std::optional<State> converge(State state, double largest_first_change, double tolerance);
  std::optional<State> continue_in_viscosity(const State& guess);
  std::optional<State> continue_in_pseudo_time(State state);
  SteadyState own_step(const State& state, double dt);
  std::optional<SteadyState> accelerate(State state, double dt, int most_steps);

  FlowScales scales_at(const State& state) const { return {on_, on_.space.norm(state.flow.velocity)}; }
  double crossing_time(const State& state) const;
  double velocity_size(const State& state) const;
  double relative_change(const State& from, const State& to);
  double change_by_pressure(const State& from, const State& to, double dt) const;

  const Scheme& scheme_;
  Discretisation& on_;
  const RunSettings& settings_;
  double tolerance_;
  std::map<std::string, double> largest_norms_;  // of the further fields
  int count_ = 0;
  double last_change_ = 0;    // in the scheme's own steps
  bool has_jacobian_ = true;  // until the scheme has given none
};

/// Whether each component of the velocity and of each further field has a prescribed value somewhere.
bool is_prescribed_somewhere(const Discretisation& on);

}  // namespace nsverify
