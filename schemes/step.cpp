#include "schemes/step.hpp"

#include "fem/prediction.hpp"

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

Flow Step::first_guess(Stage stage) const {
  std::vector<const Flow*> flows{&history.front().of(stage)};
  // The initial state has no pressure.
  const std::size_t usable = solver_.reports_counts() ? 1 : std::min<std::size_t>(prediction_depth, number - 1);
  while (flows.size() < std::min(usable, history.size())) flows.push_back(&history[flows.size()].of(stage));
  return predict(space, flows);
}

Flow Step::solve(const Equation& equation, Stage stage) const {
  return solver_.solve(equation, t_new, first_guess(stage));
}

Flow Step::solve_nonlinear(const std::function<Equation(const Velocity&)>& linearised, Stage stage) const {
  return solver_.solve_nonlinear(linearised, t_new, first_guess(stage));
}

}  // namespace nsverify
