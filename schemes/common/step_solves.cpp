// The solves of a `Step`.
#include <algorithm>

#include "fem/basics/ranks.hpp"
#include "fem/prediction.hpp"
#include "schemes/common/step.hpp"

namespace nsverify {
namespace {

// A prediction samples the velocity's nodes, so a pressure alone gets none.
std::vector<Flow*> predicted_values(CoupledEquations& equations) {
  std::vector<Flow*> values;
  for (detail::CoupledPart& part : equations.data().parts) {
    if (part.kind != FunctionKind::pressure) values.push_back(&part.value);
  }
  return values;
}

}  // namespace

Flow Step::first_guess(Stage stage) const {
  const Flow& last = history.front().of(stage);
  if (on_.solver.reports_counts()) return last;
  std::vector<const Flow*> flows{&last};
  std::vector<const Pressure*> pressures{&history.front().pressure_to_guess_from(stage)};
  const auto with_pressure =
      std::min<std::size_t>({prediction_depth, history.size(), number - std::size_t{1}});
  while (flows.size() < with_pressure) {
    pressures.push_back(&history[flows.size()].pressure_to_guess_from(stage));
    flows.push_back(&history[flows.size()].of(stage));
  }
  return predict(space, flows, pressures);
}

// A stage or a filter is best guessed from its own results in the steps before.
Flow Step::with_own_guess(const std::function<Flow(const Flow&)>& solve) const {
  if (on_.solver.reports_counts()) return solve(first_guess(Stage::final));
  // Past the number of those that are told apart, each starts from the one before it.
  const bool is_told_apart = ++side_solves_ < on_.side_results.size();
  std::deque<Flow>& results = on_.side_results[is_told_apart ? side_solves_ : 0];
  std::vector<const Flow*> flows;
  flows.reserve(results.size());
  for (const Flow& flow : results) flows.push_back(&flow);
  results.push_front(solve(flows.empty() ? first_guess(Stage::final) : predict(space, flows)));
  results.resize(std::min(results.size(), is_told_apart ? prediction_depth : 1));
  return results.front();
}

// This overload has several results. Each of the `values` starts as the last step's, which is a fair guess.
void Step::with_own_guesses(const std::vector<Flow*>& values, const std::function<void()>& solve) const {
  constexpr std::size_t most_told_apart = 8;
  if (on_.solver.reports_counts()) return solve();
  const std::size_t slot = ++joint_solves_ <= most_told_apart ? joint_solves_ : 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    std::deque<Flow>& results = on_.joint_results[{slot, i}];
    const auto is_of_another_kind = [&](const Flow& old) {
      return old.velocity.values.size() != values[i]->velocity.values.size() ||
             old.pressure.values.size() != values[i]->pressure.values.size();
    };
    if (!on_all_ranks(std::ranges::none_of(results, is_of_another_kind))) results.clear();
    std::vector<const Flow*> flows;
    flows.reserve(results.size());
    for (const Flow& flow : results) flows.push_back(&flow);
    if (!flows.empty()) *values[i] = predict(space, flows);
  }
  solve();
  for (std::size_t i = 0; i < values.size(); ++i) {
    std::deque<Flow>& results = on_.joint_results[{slot, i}];
    results.push_front(*values[i]);
    results.resize(std::min(results.size(), slot > 0 ? prediction_depth : 1));
  }
}

std::vector<Flow> Step::solve_each(const Operator& lhs, std::vector<Load> loads,
                                   const std::vector<Velocity>& boundary_values) const {
  if (loads.size() != boundary_values.size())
    blame_scheme("it solves for {} with {}", counted(loads.size(), "load"),
                 counted(boundary_values.size(), "set") + " of boundary values");
  const State& last = history.front();
  std::vector<Flow> flows =
      last.members.size() == loads.size() ? last.members : std::vector(loads.size(), last.flow);
  std::vector<Flow*> values;
  values.reserve(flows.size());
  for (Flow& flow : flows) values.push_back(&flow);
  with_own_guesses(values, [&] {
    on_.solver.solve_each({lhs, {}}, std::move(loads), boundary_values, flows, on_.boundary);
  });
  return flows;
}

void Step::solve(CoupledEquations& equations) const {
  with_own_guesses(predicted_values(equations), [&] { on_.solver.solve(equations); });
}

void Step::solve_nonlinear(CoupledEquations& equations, const std::function<void()>& linearise) const {
  with_own_guesses(predicted_values(equations), [&] { on_.solver.solve_nonlinear(equations, linearise); });
}

Flow Step::solve(const Equation& equation, Stage stage) const {
  return on_.solver.solve(equation, t_new, first_guess(stage));
}

Flow Step::solve(const Equation& equation, const Velocity& boundary_values) const {
  return with_own_guess(
      [&](const Flow& guess) { return on_.solver.solve(equation, boundary_values, guess); });
}

Flow Step::solve_nonlinear(const Linearised& linearised, Stage stage) const {
  return on_.solver.solve_nonlinear(linearised, t_new, first_guess(stage));
}

Flow Step::solve_nonlinear(const Linearised& linearised, const Velocity& boundary_values) const {
  return with_own_guess(
      [&](const Flow& guess) { return on_.solver.solve_nonlinear(linearised, boundary_values, guess); });
}

Flow Step::solve_newton(const Differentiated& linearised) const {
  return on_.solver.solve_newton(linearised, boundary_values(t_new), first_guess(Stage::final));
}

Flow Step::solve_newton(const Differentiated& linearised, const Velocity& boundary_values) const {
  return with_own_guess(
      [&](const Flow& guess) { return on_.solver.solve_newton(linearised, boundary_values, guess); });
}

Flow Step::solve_newton(const NewtonEquation& equation) const {
  return on_.solver.solve_newton(equation, boundary_values(t_new), first_guess(Stage::final));
}

Velocity Step::solve_for_velocity(const Operator& lhs, const Load& rhs,
                                  const std::optional<Velocity>& given) const {
  const auto alone = [&](const Flow& guess) {
    return Flow{on_.solver.solve_velocity(lhs, rhs, given, guess.velocity), p()};
  };
  return with_own_guess(alone).velocity;
}

Velocity Step::solve_velocity(const Operator& lhs, const Load& rhs) const {
  return solve_for_velocity(lhs, rhs, boundary_values(t_new));
}

Velocity Step::solve_velocity(const Operator& lhs, const Load& rhs, const Velocity& boundary_values) const {
  return solve_for_velocity(lhs, rhs, boundary_values);
}

Velocity Step::solve_velocity(const Operator& lhs, const Load& rhs, Unconstrained /*tag*/) const {
  return solve_for_velocity(lhs, rhs, std::nullopt);
}

Pressure Step::solve_pressure(const PressureOperator& lhs, const PressureLoad& rhs) const {
  return on_.solver.solve_pressure(lhs, rhs, Pressure(Numbers(p().values.size())));
}

Pressure Step::solve_pressure(const PressureOperator& lhs, const PressureLoad& rhs,
                              const Pressure& boundary_values) const {
  return on_.solver.solve_pressure(lhs, rhs, boundary_values);
}

Pressure Step::solve_pressure(const PressureOperator& lhs, const PressureLoad& rhs,
                              Unconstrained /*tag*/) const {
  return on_.solver.solve_pressure(lhs, rhs, std::nullopt);
}

Velocity Step::project(const Load& load) const {
  return on_.projector.solve_velocity(mass, load, std::nullopt, space.zero().velocity);
}

Pressure Step::project(const PressureLoad& load) const {
  return on_.projector.solve_pressure(space.pressure_mass(), load, std::nullopt);
}

Flow Step::solve_stokes(const std::function<Load(const Velocity&)>& load) const {
  int iterations = 0;
  Flow flow = penalty_method().stokes(load, u(), t_new, first_guess(Stage::final).velocity, iterations);
  on_.solver.book_nonlinear_iterations(iterations);
  return flow;
}

}  // namespace nsverify
