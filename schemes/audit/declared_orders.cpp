#include "schemes/audit/declared_orders.hpp"

#include <cmath>

namespace nsverify {
namespace {

// A bound all of whose terms hold h still says that the scheme converges.
double order_in_dt(const Bound& bound) {
  double order = HUGE_VAL;
  for (const Term& term : bound.terms) order = term.h <= 0 ? std::min(order, term.dt) : order;
  return std::isfinite(order) ? order : 1;
}

// On one mesh all norms are equivalent, so the sharpest bound holds for each.
DeclaredOrder sharpest(Unknown unknown, const Bounds& bounds, const Strings& quantities) {
  DeclaredOrder declared{unknown};
  for (const auto& quantity : quantities) {
    if (bounds.contains(quantity) && order_in_dt(bounds.at(quantity)) > declared.order)
      declared = {unknown, bounds.at(quantity), order_in_dt(bounds.at(quantity))};
  }
  return declared;
}

}  // namespace

double DeclaredOrder::power_of_h(int power) const {
  double least = HUGE_VAL;
  for (const Term& term : bound.terms) least = term.dt <= power ? std::min(least, term.h) : least;
  return least;
}

std::string DeclaredOrder::quantity() const {
  return std::array{"u_l2", "p_l2", "predictor_l2l2"}.at(static_cast<std::size_t>(unknown));
}

std::string DeclaredOrder::name() const {
  return std::array{"velocity", "pressure", "predictor"}.at(static_cast<std::size_t>(unknown));
}

std::vector<DeclaredOrder> declared_orders(const Trial& trial) {
  const Bounds bounds =
      trial.scheme->bounds_on(trial.problem, find_element(trial.setup.element).velocity_degree);
  // A mean over time can be of a higher order than the pressure itself, so `p_mean_l2` says nothing here.
  std::vector all{sharpest(Unknown::velocity, bounds,
                           {"u_l2", "u_l2l2", "u_maxl2", "u_weighted_maxl2", "u_h1", "u_l2h1", "u_maxh1"}),
                  sharpest(Unknown::pressure, bounds, {"p_l2", "p_l1l2"}),
                  sharpest(Unknown::predictor, bounds, {"predictor_l2l2", "predictor_l2h1"})};
  if (all.back().order == 0) all.pop_back();
  return all;
}

}  // namespace nsverify
