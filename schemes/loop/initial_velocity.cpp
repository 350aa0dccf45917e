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

Velocity initial_velocity(const Scheme& scheme, const Discretisation& on, Start start, double time) {
  const Formulas& formulas = on.problem.initial_velocity;
  if (start == Start::usual && on.penalty_method) return l2_projection(on.space, formulas, on.nu, time);
  if (start == Start::interpolant) return interpolate(on.space, AnalyticField(formulas, on.nu).at({{time}}));
  SaddlePointSolver solver(on.space, on.boundary, "auto");
  solver.set_exacting(on.problem.solution.has_value());
  if (start == Start::l2 || wall_that_changes_start(scheme, on.problem, on.nu, start) != nullptr) {
    const Load products = Forcing(on.space, formulas, on.nu).at({{time}});
    // A continuity equation on the mean of two steps would keep the divergence for ever. The mass is h^2
    // times the stiffness that the jumps' weight is meant for.
    if (const double jumps = scheme.initial_pressure_jumps(); start == Start::usual && jumps > 0)
      return solver.solve({on.space.mass(), products, {jumps / (on.h * on.h)}}, time, on.space.zero())
          .velocity;
    return solver.solve_velocity(on.space.mass(), products, on.boundary.at(time), on.space.zero().velocity);
  }
  return project_initial_velocity(on.space, on.problem, on.nu, solver, scheme.initial_pressure_jumps(),
                                  start == Start::stokes_with_pressure, time);
}

}  // namespace nsverify
