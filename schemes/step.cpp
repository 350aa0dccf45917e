#include "schemes/step.hpp"

#include <algorithm>
#include <cmath>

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
  const Flow& last = history.front().of(stage);
  if (solver_.reports_counts() && number == 1) {
    // There is no pressure yet. With zero, the first residual of a symmetric flow is symmetric too. CGS and
    // BiCGStab test against it, cannot see the other modes, and let the round-off in them grow.
    constexpr double faint = 1e-5;
    return {last.velocity,
            faint * std::pow(space.norm(last.velocity), 2) / space.volume() * space.irregular_pressure()};
  }
  if (solver_.reports_counts()) return last;
  std::vector<const Flow*> flows{&last};
  const std::size_t with_pressure =
      std::min<std::size_t>({prediction_depth, history.size(), number - std::size_t{1}});
  while (flows.size() < with_pressure) flows.push_back(&history[flows.size()].of(stage));
  return predict(space, flows);
}

Flow Step::solve(const Equation& equation, Stage stage) const {
  return solver_.solve(equation, t_new, first_guess(stage));
}

Flow Step::solve_nonlinear(const std::function<Equation(const Velocity&)>& linearised, Stage stage) const {
  return solver_.solve_nonlinear(linearised, t_new, first_guess(stage));
}

}  // namespace nsverify
