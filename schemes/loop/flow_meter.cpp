#include "schemes/loop/flow_meter.hpp"

namespace nsverify {

void FlowMeter::account_for(const Step& step, const State& state) {
  const Velocity tested = step.velocity_at_pressure(state);
  const double viscous = viscosity_ * space_.apply(step.stiffness * tested, tested);
  lost_ += step.dt * (viscous - space_.apply(step.forcing(state.pressure_time), tested));
  dissipated_ += step.dt * (viscous + state.artificial_dissipation);
}

Values FlowMeter::measure(const State& state) {
  const Velocity& u = state.flow.velocity;
  const double energy = space_.apply(space_.mass() * u, u) / 2;
  const double gradient = space_.apply(space_.stiffness() * u, u);
  const double modified_energy = energy + gradient_weight_ * gradient / 2;
  if (state.pressure_time.empty()) first_energy_ = energy;
  const Rotation rotation = rotation_of_(u);
  Values values{{"energy", energy},
                {"modified_energy", modified_energy},
                {"energy_budget", modified_energy + lost_},
                {"enstrophy", rotation.enstrophy},
                {"divergence", rotation.divergence},
                {"physical_dissipation", viscosity_ * gradient},
                {"artificial_dissipation", state.artificial_dissipation}};
  if (with_losses_)
    values.insert({{"energy_loss", first_energy_ - energy}, {"dissipated_energy", dissipated_}});
  if (space_.dimension() == 3) values["helicity"] = rotation.helicity;
  return values;
}

}  // namespace nsverify
