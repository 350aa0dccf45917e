#include "schemes/loop/time_loop.hpp"

#include <cmath>

#include "fem/initial_projection.hpp"
#include "problems/validation.hpp"
#include "schemes/loop/recorder.hpp"

namespace nsverify {
namespace {

// A velocity this many times larger than the data can explain has blown up.
constexpr double blow_up_factor = 1e3;

double volume_of(const Box& box) {
  double volume = 1;
  for (const auto& interval : box) volume *= interval.length();
  return volume;
}

// Gradients amplify round-off by 1/h, and difference quotients and the pressure by 1/dt.
double round_off_floor(const Scales& scales, const Box& box, const RunSettings& settings) {
  const double amplification = settings.cells * (1 + settings.setup.viscosity) + 1 / settings.dt();
  return 1e-13 * std::sqrt(volume_of(box)) * (scales.velocity + scales.pressure) * amplification;
}

Flow initial_flow(const Space& space, const BoundaryValues& boundary, const Problem& problem, double viscosity) {
  SaddlePointSolver solver(space, boundary, "auto");
  return {project_initial_velocity(space, problem, viscosity, solver), space.zero().pressure};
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

  RunResult result{.dofs = space.dofs(), .error_floor = round_off_floor(scales, problem.box, settings)};
  Recorder recorder(space, problem, settings, result);
  int number = 0;
  double time = 0;
  try {
    History history{{initial_flow(space, boundary, problem, nu)}};
    recorder.start(history.front());
    double explained = std::sqrt(volume_of(problem.box)) * (scales.velocity + settings.end_time * scales.forcing);
    for (number = 1; number <= settings.steps; ++number) {
      time = settings.end_time * (static_cast<double>(number) / settings.steps);
      const Step step(space, forcing, solver, history, number, time, nu, settings.h());
      State state = scheme.advance(step);
      state.time = time;

      const double size = space.norm(state.flow.velocity);
      // Samples can miss data that are confined to a spot; the first velocity that is not zero shows them.
      if (explained == 0) explained = size * settings.steps;
      if (!(size <= blow_up_factor * explained)) throw Breakdown("blew up");
      recorder.add(step, state, solver.take_effort());
      history.push_front(std::move(state));
      if (history.size() > scheme.history_length()) history.pop_back();
      listener(static_cast<double>(number) / settings.steps, number);
    }
    recorder.finish();
  } catch (const Breakdown& breakdown) {
    result.breakdown = fmt::format("{} at step {} (t = {:.4g})", breakdown.what(), number, time);
  }
  return result;
}

}  // namespace nsverify
