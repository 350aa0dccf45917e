#include "schemes/common/elsasser_scheme.hpp"

#include "schemes/common/backward_differences.hpp"
#include "schemes/common/field_step.hpp"

namespace nsverify {

State ElsasserScheme::advance(const Step& step) const {
  const auto magnetic = step.field<Velocity>("magnetic");
  const double eta = step.coefficient("eta");
  const BackwardDifference of_u = backward_difference(step, order_);
  const Velocity past_b = magnetic.combination(weights_of_past(step, order_));
  const Velocity extrapolated_b = magnetic.combination(weights_of_extrapolation(step, order_));

  // The sign is 1 for z, and -1 for y.
  const auto equation = [&](double sign) {
    const Velocity other = of_u.extrapolated - sign * extrapolated_b;
    return Equation{of_u.weight / step.dt * step.mass + (step.nu + eta) / 2 * step.stiffness +
                        step.space.convection(other),
                    step.mass * (of_u.past + sign * past_b) / step.dt -
                        (step.nu - eta) / 2 * (step.stiffness * other) + step.forcing(step.at_end()) +
                        sign * magnetic.forcing(step.at_end())};
  };
  const Velocity wall_u = step.boundary_values(step.t_new);
  const Velocity wall_b = magnetic.boundary_values(step.t_new);
  const Flow z = step.solve(equation(1), wall_u + wall_b);
  const Flow y = magnetic.solve(equation(-1), wall_u - wall_b);

  State next{{(z.velocity + y.velocity) / 2, (z.pressure + y.pressure) / 2}, step.at_end()};
  const Velocity b = (z.velocity - y.velocity) / 2;
  next.fields["magnetic"] = b;
  if (step.measures_forces()) next.add_term(-step.space.convected(b, b));
  return next;
}

void ElsasserScheme::check_problem(const Problem& problem, const RunSettings& settings) const {
  for (const auto* boundaries : {&problem.boundaries, &problem.field("magnetic")->boundaries}) {
    for (const Boundary& boundary : *boundaries) {
      if (boundary.type != Boundary::Type::slip && boundary.type != Boundary::Type::outflow) continue;
      refuse("{}: {} solves for u + B and u - B, so it needs the values of both u and B on each boundary",
             boundary.place, settings.setup.scheme);
    }
  }
}

}  // namespace nsverify
