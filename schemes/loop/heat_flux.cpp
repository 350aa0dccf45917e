#include "schemes/loop/heat_flux.hpp"

#include "fem/forms.hpp"
#include "schemes/common/field_step.hpp"
#include "schemes/loop/momentum_residual.hpp"

namespace nsverify {

double heat_flux(const Step& step, const State& state, int side, int order) {
  const FurtherField& field = *step.problem.field("temperature");
  const double kappa = step.coefficient(field.equation.diffusivity);
  const auto temperature_of = [](const State& one) -> const Numbers& {
    return coefficients_of(one.fields.at("temperature"));
  };
  const auto velocity_of = [](const State& one) -> const Numbers& { return one.flow.velocity.values; };
  const ScalarFunction temperature(value_at_pressure(step, state, order, temperature_of));
  const ScalarFunction rate(rate_at_pressure(step, state, order, temperature_of));
  const Velocity u(value_at_pressure(step, state, order, velocity_of));
  const ScalarLoad residual = step.mass * rate + kappa * (step.stiffness * temperature) +
                              step.space.convection(u) * temperature -
                              step.field<ScalarFunction>("temperature").forcing(state.pressure_time);

  // The test function reaches one cell into the neighbouring sides. A flux that is given there is in the
  // forcing.
  const ScalarFunction unit = step.space.component(unit_on_side(step.space, side, 0), 0);
  std::vector<int> others;
  for (const Boundary& boundary : field.boundaries) {
    if (boundary.side != side && boundary.type != Boundary::Type::outflow) others.push_back(boundary.side);
  }
  const auto slope = [](auto of_temperature, double weight, auto n) {
    return weight * dot(grad(of_temperature), n);
  };
  return step.space.apply(residual, unit) -
         kappa * integral({step.space, others}, slope, temperature, ValuesOf{unit}, pointwise::normal);
}

}  // namespace nsverify
