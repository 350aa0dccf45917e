// Backward differences on any steps, and accurate starting values.
#pragma once

#include "schemes/common/step.hpp"

namespace nsverify {

constexpr int max_difference_order = 4;

/// u'(t^(n+1)) is near (weight u^(n+1) - past)/dt, and u^(n+1) near `extrapolated`, both to one order.
struct BackwardDifference {
  int order;
  double weight;
  Velocity past;
  Velocity extrapolated;
};

/// The difference has a lower order while the history is too short.
BackwardDifference backward_difference(const Step& step, int order);

/// The weights of u^n, u^(n-1), ... in its `past`, for the same difference of another unknown.
Numbers weights_of_past(const Step& step, int order);

/// The weights with which a `BackwardDifference` makes its `extrapolated` velocity.
Numbers weights_of_extrapolation(const Step& step, int order);

/// The flow at the new time from u^n alone, with an error that does not spoil a scheme of this order.
/// `transport(w, time)` has all terms but the inertia and the pressure; by default viscosity and convection.
///
/// It takes backward differences of that order on shorter steps, which start from still shorter ones. A
/// Runge-Kutta step would lose order where the boundary values change.
Flow accurate_step(const Step& step, int order,
                   const std::function<Operator(const Velocity& w, double time)>& transport = {});

}  // namespace nsverify
