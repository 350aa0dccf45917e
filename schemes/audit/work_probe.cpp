#include "schemes/audit/work_probe.hpp"

#include "schemes/audit/probe_problems.hpp"
#include "schemes/loop/stepper.hpp"
#include "schemes/loop/suitability.hpp"

namespace nsverify {

ProbeResult probe_work(const Subject& subject) {
  // Explicit schemes are stable at this step too.
  constexpr double dt = 2e-3;
  constexpr double viscosity = 0.01;
  constexpr int counted_steps = 4;
  const int uncounted_steps = static_cast<int>(subject.scheme.history_length()) + 2;
  const int steps = uncounted_steps + counted_steps;
  const Problem problem = builtin_probe_problem(subject.setup, "forced-vortex");
  const RunSettings settings{subject.usual_case("forced-vortex", viscosity), 4, steps, steps * dt};
  check_suitable(subject.scheme, problem, settings);
  Discretisation on(problem, settings, subject.scheme.penalty_weights());
  on.solver.count_work();
  Stepper stepper(subject.scheme, on, settings.setup.conventions, true);
  stepper.is_exacting = false;
  History history = stepper.start(dt);
  Work before;
  for (int number = 1; number <= steps; ++number) {
    stepper.append(history, stepper.advance(history, number, number * dt));
    if (number == uncounted_steps) before = on.solver.work();
  }
  const auto row = [&](const char* name, int Work::*count, const char* meaning) {
    const double mean = static_cast<double>(on.solver.work().*count - before.*count) / counted_steps;
    return ProbeResult::Row{{name, fmt::format("{:.3g}", mean), std::nullopt, meaning}};
  };
  return {{row("solves in a step", &Work::solves,
               "Each nonlinear iteration counts as a solve, and an L2 projection does not."),
           row("factorisations in a step", &Work::factorisations,
               "It counts the matrices that differ from all earlier ones, which a direct solver would have "
               "to factor.")}};
}

}  // namespace nsverify
