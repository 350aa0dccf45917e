#include "schemes/loop/momentum_residual.hpp"

#include <algorithm>

#include "schemes/common/time_stencil.hpp"

namespace nsverify {
namespace {

// The last `count` values, or all that there are, with these weights at the pressure's time.
Numbers from_last_states(const Step& step, const State& state, std::size_t count,
                         decltype(weights_of_value) weights_of, const PartOfState& part) {
  Numbers times{step.t_new};
  for (std::size_t back = 0; times.size() < count && back < step.history.size(); ++back)
    times.push_back(step.history[back].time);
  const Numbers weights = weights_of(times, mean_time(state.pressure_time));
  Combination terms{{weights[0], &part(state)}};
  for (std::size_t i = 1; i < weights.size(); ++i) terms.emplace_back(weights[i], &part(step.history[i - 1]));
  return sum_of(terms);
}

const Numbers& velocity_in(const State& state) {
  return state.flow.velocity.values;
}

}  // namespace

Numbers value_at_pressure(const Step& step, const State& state, int order, const PartOfState& part) {
  return from_last_states(step, state, std::max(order, 2), weights_of_value, part);
}

Numbers rate_at_pressure(const Step& step, const State& state, int order, const PartOfState& part) {
  return from_last_states(step, state, order + 1, weights_of_slope, part);
}

MomentumResidual::MomentumResidual(const Step& step, const State& state, const SchemeTraits& scheme)
    : velocity(value_at_pressure(step, state, scheme.order, velocity_in)), pressure(state.flow.pressure) {
  const Velocity rate(rate_at_pressure(step, state, scheme.order, velocity_in));
  load = step.mass * rate + step.stiffness * (step.nu * velocity + scheme.gradient_weight * rate) +
         step.convection(velocity, mean_time(state.pressure_time)) * velocity -
         step.space.pressure_load(pressure) - step.forcing(state.pressure_time);
  if (state.added_terms) load.add(1, *state.added_terms);
}

void MomentumResidual::recover_pressure(const Space& space, SaddlePointSolver& solver) {
  const Flow zero = space.zero();
  const Pressure change = solver.solve({space.mass(), -load}, zero.velocity, zero).pressure;
  solver.take_effort();
  pressure.add(1, change);
  load.add(-1, space.pressure_load(change));
}

std::vector<Load> changes_of_terms(const Step& step, const State& state) {
  const Velocity& u = state.flow.velocity;
  const Velocity change = u - step.u();
  const Operator convection = step.convection(u, step.t_new);
  Velocity change_of_rate = change / step.dt;
  if (step.history.size() > 1)
    change_of_rate.add(-1 / (step.t_old - step.history[1].time), step.u() - step.u(1));
  return {step.mass * change_of_rate,
          step.nu * (step.stiffness * change),
          convection * change,
          convection * u - step.convection(step.u(), step.t_old) * u,
          step.space.pressure_load(state.flow.pressure - step.p()),
          step.forcing(step.at_end()) - step.forcing(Step::at(step.t_old))};
}

}  // namespace nsverify
