#include "schemes/common/standard_bounds.hpp"

#include <algorithm>

#include "harness/model/error_norm.hpp"

namespace nsverify {

Bounds taylor_hood_bounds(double k, const TimeError& energy, const std::optional<TimeError>& strong) {
  const auto in_space = [](double order, const TimeError& time) {
    Bound bound{{{.h = order}}, time.source, time.footing};
    for (const auto& term : time.terms) {
      if (std::ranges::count(bound.terms, term) == 0) bound.terms.push_back(term);
    }
    return bound;
  };
  Bounds bounds;
  for (const auto* quantity : {"u_l2", "u_l2l2", "u_maxl2", "u_weighted_maxl2"})
    bounds[quantity] = in_space(k + 1, energy).weakened(Footing::standard, ", with duality in space");
  const Bound gradient = in_space(k, energy);
  bounds["u_l2h1"] = energy.of_mean_gradient
                         ? gradient.weakened(Footing::assumed, ", which is on the mean of two steps")
                         : gradient;
  bounds["u_h1"] =
      bounds["p_l2"] = {gradient.terms, "the order of u_l2h1, at the end time", Footing::assumed};
  bounds["p_mean_l2"] = gradient.weakened(Footing::standard, ", with the inf-sup condition");
  if (strong) bounds["u_maxh1"] = bounds["dudt_l2l2"] = bounds["p_l1l2"] = in_space(k, *strong);
  return bounds;
}

Bounds also_for(const std::string& field, Bounds bounds) {
  for (ErrorNorm norm : norms_of(MeasuredField::velocity)) {
    const auto of_velocity = bounds.find(norm.name());
    norm.field = {field};
    if (of_velocity != bounds.end()) bounds[norm.name()] = of_velocity->second;
  }
  return bounds;
}

}  // namespace nsverify
