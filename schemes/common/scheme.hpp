// What a registered scheme must do.
#pragma once

#include "harness/model/bound.hpp"
#include "harness/model/property.hpp"
#include "harness/support/registry.hpp"
#include "schemes/common/step.hpp"

namespace nsverify {

/// The ends of `count` equal steps.
std::vector<double> equal_steps(double from, double to, int count);

/// A function of the state that has errors, as a further field has: `NAME_l2`, `NAME_l2h1` and so on.
struct OwnError {
  MeasuredField field;
  std::function<FurtherFunction(const State&)> computed;  ///< also of the initial state
  std::function<Formulas(const Problem&)> exact;          ///< called only if the problem has a solution
};

/// A time-stepping scheme. To add one, put a file in schemes/ with a class derived from this one and a
/// `Register` object; cnle.cpp is the example. Its members are only its parameters: all else goes
/// into `State::kept`, so that checkpoints carry it.
class Scheme {
 public:
  using Registered = Scheme;
  static constexpr std::string_view kind = "scheme";

  virtual ~Scheme() = default;

  virtual State advance(const Step& step) const = 0;

  /// The error bound on each quantity, for velocities of degree k.
  virtual Bounds bounds(double k) const = 0;

  /// Override this one if the bounds depend on the problem.
  virtual Bounds bounds_on(const Problem& /*problem*/, double k) const { return bounds(k); }

  /// Adds to the initial state: a pressure, or what later steps expect in `kept`. `step` is the first.
  virtual void start(const Step& /*step*/, State& /*initial*/) const {}

  /// Throws InputError, before any computing, if it is not defined for the problem.
  virtual void check_problem(const Problem& /*problem*/, const RunSettings& /*settings*/) const {}

  /// The numbers in `State::kept` that reports show and studies check.
  virtual std::vector<OwnQuantity> own_quantities() const { return {}; }

  /// If so, the first step is only a try, and each state's `next_dt` gives the next. A sweep of a parameter
  /// `tolerance` is then a ladder.
  virtual bool chooses_steps() const { return false; }

  /// The first is the default.
  virtual Strings elements() const { return stable_pairs(); }

  /// How many states, from u^n back, it looks at.
  virtual std::size_t history_length() const { return 2; }

  virtual int max_dimension() const { return 3; }

  /// The ends of its steps, when asked for `steps` of equal length.
  virtual std::vector<double> times(double end_time, int steps) const {
    return equal_steps(0, end_time, steps);
  }

  /// The weight of the pressure's jumps in the initial projection.
  virtual double initial_pressure_jumps() const { return 0; }

  /// Given by a scheme that imposes boundary values weakly, and works with `Step::penalty_method`.
  virtual std::optional<PenaltyWeights> penalty_weights() const { return std::nullopt; }

  /// With explicit convection, this gives a step that is stable at speed 1, for velocities of degree k.
  virtual std::optional<CourantCondition> courant_condition(int /*k*/) const { return std::nullopt; }

  /// c in the energy (|u|^2 + c |grad u|^2)/2 that it conserves.
  virtual double energy_gradient_weight(double /*h*/, double /*dt*/) const { return 0; }

  /// A scheme with a `courant_condition` gives a c such that dt <= c nu / speed^2 is stable on any mesh.
  virtual double viscous_step_limit() const { return 0; }

  /// It does in most splittings. If not, the terms in dt drop out of its bounds on a steady solution.
  virtual bool steady_state_depends_on_dt() const { return true; }

  /// Whether its pressure is of a lower order in dt than its velocity, as that of a Runge-Kutta stage is. The
  /// functionals then recover a pressure from the velocities, by one more solve in each step.
  virtual bool pressure_lags() const { return false; }

  /// The properties that it is to be held to. The audit measures the others too, but only shows them.
  virtual std::set<Property> claims() const { return {}; }

  /// The name of the system that it solves: a built-in one, or the stem of a file. Other problems are
  /// refused.
  virtual std::string system_of_equations() const { return navier_stokes; }

  /// Whether it advances all members of an ensemble. A plain problem is then an ensemble of one.
  virtual bool takes_ensembles() const { return false; }

  /// Its `bounds` may hold their norms.
  virtual std::vector<OwnError> own_errors() const { return {}; }

  /// The share of the step at which it poses its equation, and so takes Oseen's advection. Without one, that
  /// is inferred from where it takes the forcing, and a step may be taken twice.
  virtual std::optional<double> declared_time_level() const { return std::nullopt; }

  /// For `--steady`. With its steady equations F(x) = 0 and their Jacobian J, this is the x that solves
  /// (M/dt + J)(x - x^n) = -F(x^n). Without it, `--steady` accelerates the scheme's own steps.
  virtual std::optional<State> newton_step(const Step& /*step*/) const { return std::nullopt; }
};

/// The problem's further fields, and then the scheme's own errors.
std::vector<OwnError> further_errors(const Scheme& scheme, const Problem& problem);
MeasuredFields fields_of(const std::vector<OwnError>& errors);

using Schemes = Registry<Scheme>;

}  // namespace nsverify
