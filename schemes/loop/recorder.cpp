#include "schemes/loop/recorder.hpp"

#include <cmath>
#include <numeric>

#include "harness/quantity.hpp"

namespace nsverify {

Recorder::Recorder(const Space& space, const Problem& problem, const RunSettings& settings, RunResult& result)
    : result_(result) {
  if (problem.solution) exact_.emplace(space, *problem.solution, settings.setup.viscosity, !problem.has_outflow());
  if (!settings.frame_times.empty()) frames_.emplace(space, settings.frame_times);
}

void Recorder::start(const State& initial) {
  if (frames_) frames_->add(initial);
}

void Recorder::add(const Step& step, const State& state, const Effort& effort) {
  steps_ = step.number;
  if (exact_) add_errors(step, state);
  if (frames_) frames_->add(state);
  if (effort.nonlinear_iterations > 0) {
    result_.series["nonlinear_iterations"].add(step.number, step.t_new, effort.nonlinear_iterations);
  }
}

void Recorder::add_errors(const Step& step, const State& state) {
  const Velocity& u = state.flow.velocity;
  const StepErrors errors{step.dt, exact_->of(u, step.at_end()),
                          exact_->of(u - step.u(), {{step.t_new, 1}, {step.t_old, -1}}).l2,
                          exact_->of(state.flow.pressure, state.pressure_time)};
  if (!std::isfinite(errors.velocity.l2 + errors.velocity.h1 + errors.change + errors.pressure)) {
    throw Breakdown("met an exact solution that is not finite");
  }
  sums_.add(errors);
  result_.series["u_l2"].add(step.number, step.t_new, errors.velocity.l2);
  result_.series["u_h1"].add(step.number, step.t_new, errors.velocity.h1);
  result_.series["p_l2"].add(step.number, step.t_new, errors.pressure);
}

void Recorder::finish() {
  result_.values = sums_.values();
  for (const auto& [name, series] : result_.series) {
    if (find_named("quantity", name, quantities()).kind != Quantity::Kind::effort) continue;
    result_.values[name] = std::accumulate(series.values.begin(), series.values.end(), 0.0) / steps_;
  }
  if (frames_) result_.frames = frames_->finish();
}

}  // namespace nsverify
