#include "schemes/step.hpp"

namespace nsverify {

Step::Step(const Space& on, const Forcing& forcing, SaddlePointSolver& solver, const History& past, int count,
           double end, double viscosity, double mesh_size)
    : space(on),
      mass(on.mass()),
      stiffness(on.stiffness()),
      history(past),
      number(count),
      t_old(past.front().time),
      t_new(end),
      dt(t_new - t_old),
      nu(viscosity),
      h(mesh_size),
      forcing_(forcing),
      solver_(solver) {}

Flow Step::solve(const Equation& equation) const {
  return solver_.solve(equation, t_new, history.front().flow);
}

Flow Step::solve_nonlinear(const std::function<Equation(const Velocity&)>& linearised) const {
  return solver_.solve_nonlinear(linearised, t_new, history.front().flow);
}

}  // namespace nsverify
