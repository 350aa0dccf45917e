// What a scheme is given for one step.
#pragma once

#include <functional>
#include <set>

#include "fem/basics/kernel_adapter.hpp"
#include "schemes/common/discretisation.hpp"
#include "schemes/common/state.hpp"

namespace nsverify {

/// Pass this in place of boundary values, and every boundary condition is the natural one.
struct Unconstrained {};
inline constexpr Unconstrained unconstrained;

template <class Function>
class FieldStep;
class MemberStep;

/// The step from t^n to t^(n+1), and all that a scheme may use to take it.
class Step {
 public:
  /// `posed_at` is the share of the step at which the scheme poses its equation.
  Step(Discretisation& on, const History& past, int count, double end, double posed_at = 0.5);

  const Space& space;
  const Operator& mass;
  const Operator& stiffness;
  const History& history;
  const int number;  ///< n + 1
  const double t_old;
  const double t_new;
  const double dt;
  const double nu;
  const double h;
  const double end_time;
  const Problem& problem;

  // The past.

  /// u^(n - back), and the pressure of that step. The initial one is zero, unless the scheme's `start` sets
  /// it.
  const Velocity& u(std::size_t back = 0) const { return history[back].flow.velocity; }
  const Pressure& p(std::size_t back = 0) const { return history[back].flow.pressure; }

  /// A double, Velocity or Pressure in that state's `kept`.
  template <class Value>
  const Value& kept(const std::string& name, std::size_t back = 0) const {
    if (const auto* value = history[back].find<Value>(name)) return *value;
    blame_for_not_keeping(name, back);
  }

  // The data.

  /// Time levels, for the forcing and the pressure.
  static TimeLevels at(double time) { return {{time}}; }
  TimeLevels at_end() const { return {{t_new}}; }
  TimeLevels at_midpoint() const { return {{(t_old + t_new) / 2}}; }
  TimeLevels mean_of_ends() const { return {{t_old, 0.5}, {t_new, 0.5}}; }

  /// (f, v), and the tractions' <g, v>.
  Load forcing(const TimeLevels& levels) const;

  /// f itself, and the velocity that a wall prescribes, as inputs of forms.
  FromFormulas<Velocity> forcing_at_points(const TimeLevels& levels) const;
  FromFormulas<Velocity> wall_velocity(int side, const TimeLevels& levels) const;

  /// Zero away from the boundary.
  Velocity boundary_values(double time) const { return on_.boundary.at(time); }

  /// w, or in Oseen's equations the problem's own field. That is taken where the scheme poses its
  /// equation: see `where_posed`.
  Velocity convecting(const Velocity& w) const;

  /// b(convecting(w), u, v)
  Operator convection(const Velocity& w) const { return space.convection(convecting(w)); }

  /// This takes the problem's field at a given time, for a scheme whose terms stand at several times.
  Velocity convecting(const Velocity& w, double time) const;
  Operator convection(const Velocity& w, double time) const { return space.convection(convecting(w, time)); }

  /// The L2 projection of the exact pressure at time 0. Without one, the pressure that the equations give.
  Pressure initial_pressure() const;

  /// The interpolant of the exact velocity, if the problem has one.
  std::optional<Velocity> exact_velocity(double time) const;

  /// The L2 norm of a velocity as large as the problem's data make it, for relative tolerances.
  double velocity_scale() const;

  /// Whether anything needs `State::added_terms`.
  bool measures_forces() const {
    return problem.functionals.contains("drag") || problem.functionals.contains("lift");
  }

  /// An operator that is the same in all steps, and so is made once.
  const Operator& constant(const std::string& name, const std::function<Operator()>& make) const;

  /// Another mesh of the domain, with `cells` as `--cells` counts them. It is made once.
  const CoarseMesh& coarse_mesh(int cells) const;

  // Further fields and ensembles; see field_step.hpp and member_step.hpp.

  /// A `ScalarFunction` or a `Velocity` that the problem's equations have under that name.
  template <class Function>
  FieldStep<Function> field(const std::string& name) const {
    return {*this, name};
  }

  /// One of those equations' coefficients, such as "kappa".
  double coefficient(const std::string& name) const;

  /// Without an ensemble there is one member, which is the flow itself.
  std::vector<MemberStep> members() const;

  // The solves. All use the run's solver, and are counted. A matrix that comes again is not factored again.
  // Without `boundary_values` they take those of the new time; of any velocity, only the boundary counts.

  /// u^(n+1) and the pressure. The stage picks the first guess.
  Flow solve(const Equation& equation, Stage stage = Stage::final) const;
  Flow solve(const Equation& equation, const Velocity& boundary_values) const;

  /// An equation that depends on u^(n+1) is solved by Picard's iteration.
  using Linearised = SaddlePointSolver::Linearised;
  Flow solve_nonlinear(const Linearised& linearised, Stage stage = Stage::final) const;
  Flow solve_nonlinear(const Linearised& linearised, const Velocity& boundary_values) const;

  using Differentiated = std::function<Linearisation(const Velocity&)>;
  Flow solve_newton(const Differentiated& linearised) const;
  Flow solve_newton(const Differentiated& linearised, const Velocity& boundary_values) const;

  /// With the residual and the Jacobian apart, a Jacobian is kept while the iteration converges fast.
  Flow solve_newton(const NewtonEquation& equation) const;

  /// lhs(u, v) = rhs(v), with no pressure.
  Velocity solve_velocity(const Operator& lhs, const Load& rhs) const;
  Velocity solve_velocity(const Operator& lhs, const Load& rhs, const Velocity& boundary_values) const;
  Velocity solve_velocity(const Operator& lhs, const Load& rhs, Unconstrained /*tag*/) const;

  /// lhs(p, q) = rhs(q), where p is zero or as given at the open boundaries. If a constant is left free, the
  /// load's mean is taken away, and p has mean zero.
  Pressure solve_pressure(const PressureOperator& lhs, const PressureLoad& rhs) const;
  Pressure solve_pressure(const PressureOperator& lhs, const PressureLoad& rhs,
                          const Pressure& boundary_values) const;
  Pressure solve_pressure(const PressureOperator& lhs, const PressureLoad& rhs, Unconstrained /*tag*/) const;

  /// One matrix with many loads, each with its own boundary values.
  std::vector<Flow> solve_each(const Operator& lhs, std::vector<Load> loads,
                               const std::vector<Velocity>& boundary_values) const;

  /// For `CoupledEquations`: a flow with the boundary values of that time, or with none.
  Sought<Flow> unknown_flow(double time) const {
    return {history.front().flow, &on_.boundary, boundary_values(time).values};
  }
  Sought<Flow> unknown_flow(Unconstrained /*tag*/) const { return {history.front().flow}; }

  /// The equations then hold their solution. In Picard's iteration, `linearise` sets them for each iterate.
  void solve(CoupledEquations& equations) const;
  void solve_nonlinear(CoupledEquations& equations, const std::function<void()>& linearise) const;

  /// The function whose L2 products are the load. These are not counted.
  Velocity project(const Load& load) const;
  Pressure project(const PressureLoad& load) const;

  /// Its mean is removed, unless a boundary is open.
  Pressure normalised(Pressure pressure) const;

  // The following calls serve the schemes that have `penalty_weights`.

  const PenaltyMethod& penalty_method() const;

  /// Its `stokes` for a load that depends on u^(n+1).
  Flow solve_stokes(const std::function<Load(const Velocity&)>& load) const;

  /// The L2 projections of the exact velocity at the new time and pressure at the half step, if the problem
  /// has them.
  std::optional<Flow> projected_solution() const;

  // The following calls serve the time loop.

  /// A scheme poses its equation where its pressure lives. This is the velocity there.
  Velocity velocity_at_pressure(const State& next) const;

  /// The share of the step at which the scheme has posed its equation: where it took the forcing, or if it
  /// took that at several times, where its pressure lives.
  double where_posed(const State& next) const;

  /// Whether it has asked for Oseen's advection without naming a time.
  bool relies_on_posed_time() const { return relies_on_posed_time_; }

 private:
  template <class Function>
  friend class FieldStep;
  friend MemberStep;

  Load forcing_of(const Forcing& source, const TimeLevels& levels) const;
  void with_own_guesses(const std::vector<Flow*>& values, const std::function<void()>& solve) const;
  [[noreturn]] void blame_for_not_keeping(const std::string& name, std::size_t back) const;
  Flow first_guess(Stage stage) const;
  Flow with_own_guess(const std::function<Flow(const Flow& guess)>& solve) const;
  Velocity solve_for_velocity(const Operator& lhs, const Load& rhs,
                              const std::optional<Velocity>& given) const;

  Discretisation& on_;
  double advection_time_;
  mutable std::set<double> forcing_times_;
  mutable bool relies_on_posed_time_ = false;
  mutable std::size_t side_solves_ = 0;
  mutable std::size_t joint_solves_ = 0;
};

}  // namespace nsverify
