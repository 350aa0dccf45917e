#include "schemes/loop/initial_velocity.hpp"

#include "fem/initial_projection.hpp"
#include "fem/measures/transfer.hpp"
#include "problems/data_traits.hpp"

namespace nsverify {

const Boundary* wall_that_changes_start(const Scheme& scheme, const Problem& problem, double viscosity,
                                        Start start) {
  if (start != Start::usual || scheme.penalty_weights()) return nullptr;
  return wall_contradicted_at_start(problem, viscosity);
}

namespace {

// The problem may be an ensemble's member, or stand for a field. The solver has its kinds of boundary.
Velocity start_of(const Problem& problem, const Scheme& scheme, const Discretisation& on,
                  SaddlePointSolver& solver, Start start, double time) {
  const Formulas& formulas = problem.initial_velocity;
  if (start == Start::usual && on.penalty_method) return l2_projection(on.space, formulas, on.nu, time);
  if (start == Start::interpolant) return interpolate(on.space, AnalyticField(formulas, on.nu).at({{time}}));
  solver.set_exacting(problem.solution.has_value());
  if (start == Start::l2 || wall_that_changes_start(scheme, problem, on.nu, start) != nullptr) {
    const Load products = Forcing(on.space, formulas, on.nu).at({{time}});
    const Velocity given = BoundaryValues(on.space, problem, on.nu).at(time);
    // A continuity equation on the mean of two steps would keep the divergence for ever. The mass is h^2
    // times the stiffness that the jumps' weight is meant for.
    if (const double jumps = scheme.initial_pressure_jumps(); start == Start::usual && jumps > 0)
      return solver.solve({on.space.mass(), products, {jumps / (on.h * on.h)}}, given, on.space.zero())
          .velocity;
    return solver.solve_velocity(on.space.mass(), products, given, on.space.zero().velocity);
  }
  return project_initial_velocity(on.space, problem, on.nu, solver, scheme.initial_pressure_jumps(),
                                  start == Start::stokes_with_pressure, time);
}

FurtherFunction initial_field(const FurtherField& field, const Scheme& scheme, const Discretisation& on,
                              Start start, double time) {
  using enum EquationSet::Field::Kind;
  if (field.equation.kind == scalar)
    return interpolate_scalar(on.space, AnalyticField(field.initial, on.nu).at({{time}}));
  Problem as_flow = on.problem;
  as_flow.initial_velocity = field.initial;
  as_flow.boundaries = field.boundaries;
  if (as_flow.solution) as_flow.solution = {field.solution};
  SaddlePointSolver solver(on.space, on.fields.at(field.name()).boundary, "auto");
  return start_of(as_flow, scheme, on, solver, field.equation.kind == vector ? Start::interpolant : start,
                  time);
}

}  // namespace

State initial_state(const Scheme& scheme, const Discretisation& on, Start start, double time) {
  State state{.flow = on.space.zero(), .time = time};
  SaddlePointSolver solver(on.space, on.boundary, "auto");
  if (on.problem.members.empty()) state.flow.velocity = start_of(on.problem, scheme, on, solver, start, time);
  for (const Problem& member : on.problem.members) {
    state.members.push_back({start_of(member, scheme, on, solver, start, time), state.flow.pressure});
    state.flow.velocity.add(1 / static_cast<double>(on.members.size()), state.members.back().velocity);
  }
  for (const FurtherField& field : on.problem.fields)
    state.fields[field.name()] = initial_field(field, scheme, on, start, time);
  return state;
}

}  // namespace nsverify
