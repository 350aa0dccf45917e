#include "schemes/loop/flow_meter.hpp"

namespace nsverify {

void FlowMeter::account_for(const Step& step, const State& state) {
  // A scheme poses its equation where its pressure lives; its energy estimate tests with the velocity there.
  const double share = (mean_time(state.pressure_time) - step.t_old) / step.dt;
  const Velocity tested = share * state.flow.velocity + (1 - share) * step.u();
  lost_ += step.dt *
           space_.apply(viscosity_ * (step.stiffness * tested) - step.forcing(state.pressure_time), tested);
}

Values FlowMeter::measure(const State& state) const {
  const Velocity& u = state.flow.velocity;
  const double energy = space_.apply(space_.mass() * u, u) / 2;
  const double gradient = space_.apply(space_.stiffness() * u, u);
  const double modified_energy = energy + gradient_weight_ * gradient / 2;
  const Rotation rotation = rotation_of_(u);
  Values values{{"energy", energy},
                {"modified_energy", modified_energy},
                {"energy_budget", modified_energy + lost_},
                {"enstrophy", rotation.enstrophy},
                {"divergence", rotation.divergence},
                {"physical_dissipation", viscosity_ * gradient},
                {"artificial_dissipation", state.artificial_dissipation}};
  if (space_.dimension() == 3) values["helicity"] = rotation.helicity;
  return values;
}

}  // namespace nsverify
