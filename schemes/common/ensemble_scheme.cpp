#include "schemes/common/ensemble_scheme.hpp"

#include "schemes/common/backward_differences.hpp"

namespace nsverify {

State EnsembleScheme::advance(const Step& step) const {
  const BackwardDifference mean = backward_difference(step, order_);
  const Numbers of_past = weights_of_past(step, order_);
  const Numbers of_extrapolation = weights_of_extrapolation(step, order_);
  const std::vector<MemberStep> members = step.members();

  std::vector<Load> loads;
  std::vector<Velocity> boundary_values;
  Load reynolds_stress = step.space.zero_load();
  for (const MemberStep& member : members) {
    const Velocity w = member.combination(of_extrapolation);
    const Load fluctuation = step.space.convected(w - mean.extrapolated, w);
    loads.push_back(step.mass * member.combination(of_past) / step.dt + member.forcing(step.at_end()) -
                    fluctuation);
    boundary_values.push_back(member.boundary_values(step.t_new));
    reynolds_stress.add(1 / static_cast<double>(members.size()), fluctuation);
  }
  const Operator lhs =
      mean.weight / step.dt * step.mass + step.nu * step.stiffness + step.convection(mean.extrapolated);

  State next = ensemble_state(step, step.solve_each(lhs, std::move(loads), boundary_values), step.at_end());
  next.add_term(std::move(reynolds_stress));
  return next;
}

}  // namespace nsverify
