#include "schemes/loop/flow_meter.hpp"

#include <algorithm>
#include <cmath>

#include "schemes/common/time_stencil.hpp"

namespace nsverify {

void FlowMeter::account_for(const Step& step, const State& state) {
  const Velocity tested = step.velocity_at_pressure(state);
  const double viscous = viscosity_ * std::pow(space_.gradient_norm(tested), 2);
  lost_ += step.dt * (viscous - space_.apply(step.forcing(state.pressure_time), tested));
  by_scheme_ += step.dt * state.artificial_dissipation;
  // The rate at the step's end, times dt, is of first order. So a scheme of higher order that has its
  // equation there integrates the polynomial through the last rates, at first anew from t = 0.
  if (order_ == 1 || mean_time(state.pressure_time) != step.t_new || times_.empty()) {
    by_viscosity_ += step.dt * viscous;
    return;
  }
  remember_rate(step.t_new, viscous);
  const double from = times_.front() == 0 ? 0 : step.t_old;
  by_viscosity_ = (from == 0 ? 0 : by_viscosity_) +
                  inner_product(weights_of_integral(times_, from, step.t_new), rates_, rates_.size());
}

void FlowMeter::remember_rate(double time, double rate) {
  constexpr int most_rates = 4;
  if (!times_.empty() && times_.back() == time) return;
  times_.push_back(time);
  rates_.push_back(rate);
  if (std::ssize(times_) <= std::min(order_, most_rates)) return;
  times_.erase(times_.begin());
  rates_.erase(rates_.begin());
}

Values FlowMeter::measure(const State& state) {
  const FieldIntegrals integrals = space_.integrals(state.flow.velocity);
  const double energy = integrals.square / 2;
  const double gradient = integrals.gradient_square;
  remember_rate(state.time, viscosity_ * gradient);
  const auto* own_energy = state.find<double>("modified_energy");
  const double modified_energy =
      own_energy != nullptr ? *own_energy : energy + gradient_weight_ * gradient / 2;
  if (state.pressure_time.empty()) first_energy_ = energy;
  const Rotation rotation = rotation_in(integrals);
  Values values{{"energy", energy},
                {"modified_energy", modified_energy},
                {"energy_budget", modified_energy + lost_},
                {"enstrophy", rotation.enstrophy},
                {"divergence", rotation.divergence},
                {"physical_dissipation", viscosity_ * gradient},
                {"artificial_dissipation", state.artificial_dissipation}};
  if (with_losses_)
    values.insert(
        {{"energy_loss", first_energy_ - energy}, {"dissipated_energy", by_viscosity_ + by_scheme_}});
  if (space_.dimension() == 3) values["helicity"] = rotation.helicity;
  add_momenta(state, values);
  return values;
}

void FlowMeter::add_momenta(const State& state, Values& values) {
  const Momenta momenta = momenta_of_(state.flow.velocity);
  for (int axis = 0; axis < space_.dimension(); ++axis)
    values[fmt::format("momentum_{:c}", 'x' + axis)] = momenta.linear[axis];
  values["angular_momentum"] = momenta.angular;
  if (!with_drifts_) return;
  if (state.pressure_time.empty()) first_momenta_ = momenta;
  values["momentum_drift"] = drift_ = std::max(drift_, distance(momenta.linear, first_momenta_.linear));
  values["angular_momentum_drift"] = angular_drift_ =
      std::max(angular_drift_, std::abs(momenta.angular - first_momenta_.angular));
}

}  // namespace nsverify
