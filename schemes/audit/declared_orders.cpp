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

// On one mesh all norms are equivalent, so the sharpest bound holds for each. A mean over time can be of a
// higher order than the function itself, and so says nothing here.
DeclaredOrder sharpest(const Unknown& unknown, const Bounds& bounds) {
  DeclaredOrder declared{unknown};
  for (const ErrorNorm& norm : norms_of(unknown)) {
    const auto bound = bounds.find(norm.name());
    if (bound == bounds.end() || norm.in_time == ErrorNorm::InTime::mean ||
        norm.in_time == ErrorNorm::InTime::quotient)
      continue;
    if (order_in_dt(bound->second) > declared.order)
      declared = {unknown, bound->second, order_in_dt(bound->second)};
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
  return norms_of(unknown).front().name();
}

std::vector<DeclaredOrder> declared_orders(const Trial& trial) {
  const Bounds bounds =
      trial.scheme->bounds_on(trial.problem, find_element(trial.setup.element).velocity_degree);
  std::vector all{sharpest(Unknown::velocity, bounds), sharpest(Unknown::pressure, bounds),
                  sharpest(Unknown::predictor, bounds)};
  if (all.back().order == 0) all.pop_back();
  for (const OwnError& further : further_errors(*trial.scheme, trial.problem))
    all.push_back(sharpest(further.field, bounds));
  return all;
}

}  // namespace nsverify
