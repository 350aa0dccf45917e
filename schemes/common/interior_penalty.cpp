#include "schemes/common/interior_penalty.hpp"

#include <algorithm>

namespace nsverify {

InteriorPenaltyScheme::InteriorPenaltyScheme(Parameters& parameters, std::string source_of_bounds,
                                             bool penalises_pressure)
    : source_(std::move(source_of_bounds)) {
  weights_.gamma =
      parameters.read("gamma", "auto", "Nitsche's penalty; auto is 10 k^2", [](const std::string& text) {
        return same_name(text, "auto") ? 0 : read_number(text, Range::positive);
      });
  weights_.gamma_u = parameters.number(
      "gamma-u", "0.001", "the penalty on the jumps of the velocity's gradient", Range::non_negative);
  // Studies give all three schemes the same parameters, so the one without this penalty takes it too.
  weights_.gamma_p =
      parameters.number("gamma-p", "0.001",
                        penalises_pressure ? "the penalty on the jumps of the pressure's gradient"
                                           : "has no effect: the splitting stabilises the pressure",
                        Range::positive);
  weights_.epsilon =
      parameters.number("epsilon", "0.01", "the share of B in the velocity's penalty", Range::non_negative);
  weights_.speed = parameters.number("speed", "1", "B, the size of the convecting velocity", Range::positive);
}

State InteriorPenaltyScheme::advance(const Step& step) const {
  if (step.number > 1) {
    return advance(step, step.penalty_method(),
                   {1.5 * step.u() - 0.5 * step.u(1), {{step.t_old, 1.5}, {step.history[1].time, -0.5}}});
  }
  if (const auto exact = step.projected_solution()) return {*exact, step.at_midpoint()};
  return advance(step, step.penalty_method(), {step.u(), {{step.t_old}}});
}

Bounds InteriorPenaltyScheme::bounds(double k) const {
  const auto by = [&](const std::string& theorem) {
    return Bound{
        {{.h = k + 0.5}, {.dt = 2}},
        "Burman et al., Theorem " + theorem + source_ + ", for Oseen between walls at rest, if h B > nu",
        source_.empty() ? Footing::proved : Footing::assumed};
  };
  const Bound velocity = by("4.7");
  Bound gradient = velocity.weakened(Footing::standard, ", with an inverse estimate");
  for (Term& term : gradient.terms) term.h -= 1;
  // Where viscosity dominates, an equal-order pressure has the order k. With k = 1, only a layer at the
  // boundary has it, which costs half an order less.
  const Bound pressure{
      {{.h = std::max(k, 1.5)}, {.dt = 2}}, "the order of a stabilised Stokes problem", Footing::assumed};
  return {{"u_l2", velocity},   {"u_l2l2", velocity}, {"u_maxl2", velocity},   {"u_h1", gradient},
          {"u_l2h1", gradient}, {"p_l2", pressure},   {"p_mean_l2", by("4.9")}};
}

Bounds InteriorPenaltyScheme::bounds_on(const Problem& problem, double k) const {
  Bounds all = bounds(k);
  if (problem.dimension() == 0) return all;  // as `describe` asks
  const auto is_no_slip = [](const Boundary& boundary) { return boundary.type == Boundary::Type::no_slip; };
  if (!problem.advection.empty() && std::ranges::all_of(problem.boundaries, is_no_slip)) return all;
  for (auto& [quantity, bound] : all) bound = bound.weakened(Footing::assumed, "");
  return all;
}

std::optional<CourantCondition> InteriorPenaltyScheme::courant_condition(int k) const {
  return k == 1 ? CourantCondition{0.05, 1} : CourantCondition{0.025, 4.0 / 3};
}

}  // namespace nsverify
