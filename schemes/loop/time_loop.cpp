#include "schemes/loop/time_loop.hpp"

#include <cmath>

#include "fem/initial_projection.hpp"
#include "fem/prediction.hpp"
#include "schemes/loop/blow_up.hpp"
#include "schemes/loop/end_views.hpp"
#include "schemes/loop/recorder.hpp"

namespace nsverify {
namespace {

// The error that a relative residual can leave. Gradients amplify it by 1/h, and difference quotients and the
// pressure by 1/dt.
double error_from(double residual, const Scales& scales, double volume, const RunSettings& settings) {
  const double amplification = settings.cells * (1 + settings.setup.viscosity) + 1 / settings.dt();
  return residual * std::sqrt(volume) * (scales.velocity + scales.pressure) * amplification;
}

State initial_state(const Scheme& scheme, const Space& space, const BoundaryValues& boundary,
                    const Problem& problem, double viscosity) {
  SaddlePointSolver solver(space, boundary, "auto");
  return {{project_initial_velocity(space, problem, viscosity, solver, scheme.initial_pressure_jumps()),
           space.zero().pressure}};
}

}  // namespace

RunResult simulate(const Scheme& scheme, const Problem& problem, const RunSettings& settings,
                   const StepListener& listener) {
  const double nu = settings.setup.viscosity;
  const Space space(problem.box, find_element(settings.setup.element), settings.cells);
  const BoundaryValues boundary(space, problem, nu);
  const Forcing forcing(space, problem.forcing, nu);
  SaddlePointSolver solver(space, boundary, settings.setup.solver);
  const Scales scales = scales_of(problem, nu, settings.end_time);
  const std::vector<double> times = scheme.times(settings.end_time, settings.steps);
  const double gradient_weight = scheme.energy_gradient_weight(settings.h(), settings.dt());

  RunResult result{.dofs = space.dofs(),
                   .round_off = error_from(LinearSolver::tight_tolerance, scales, space.volume(), settings),
                   .solver_floor = error_from(solver.tolerance(), scales, space.volume(), settings)};
  Recorder recorder(space, problem, settings, gradient_weight, solver.reports_counts(), result);
  int number = 0;
  try {
    History history{initial_state(scheme, space, boundary, problem, nu)};
    recorder.start(history.front());
    BlowUpGuard guard(space, boundary, forcing, scales, settings.end_time, history.front().flow.velocity);
    for (const double time : times) {
      const Step step(space, forcing, solver, history, ++number, time, nu, settings.h());
      if (time == times.back()) solver.estimate_condition();
      State state = scheme.advance(step);
      state.time = time;
      guard.check(state.flow.velocity, time, step.dt);
      recorder.add(step, state, solver.take_effort());
      history.push_front(std::move(state));
      if (history.size() > std::max(scheme.history_length(), prediction_depth)) history.pop_back();
      listener(static_cast<double>(number) / static_cast<double>(times.size()), number);
    }
    recorder.finish();
    add_end_views(space, problem, settings, history.front().flow, result);
    if (!result.spectrum.empty() && gradient_weight > 0)
      result.values["cutoff_wavenumber"] = 1 / std::sqrt(gradient_weight);
  } catch (const Breakdown& breakdown) {
    result.breakdown = fmt::format("{} at step {} (t = {:.4g})", breakdown.what(), number,
                                   number > 0 ? times[number - 1] : 0);
    if (!breakdown.detail().empty()) result.breakdown += ": " + breakdown.detail();
    recorder.add_residuals(number, solver.take_effort());
  }
  return result;
}

}  // namespace nsverify
