// The momentum equation's residual, whose values on a wall are the force there.
#pragma once

#include "schemes/common/step.hpp"

namespace nsverify {

/// What the measurements must know of a scheme.
struct SchemeTraits {
  int order = 2;               ///< the highest in dt of any of its bounds
  double gradient_weight = 0;  ///< as `Scheme::energy_gradient_weight`
  bool has_weak_walls = false;
  bool pressure_lags = false;  ///< as `Scheme::pressure_lags`
};

/// A part of the states, and its derivative, at the pressure's time. They come from the polynomial through
/// the last states, to the scheme's order. For backward differences and Crank-Nicolson they are the scheme's
/// own.
using PartOfState = std::function<const Numbers&(const State&)>;
Numbers value_at_pressure(const Step& step, const State& state, int order, const PartOfState& part);
Numbers rate_at_pressure(const Step& step, const State& state, int order, const PartOfState& part);

/// It stands at the pressure's time.
struct MomentumResidual {
  MomentumResidual(const Step& step, const State& state, const SchemeTraits& scheme);

  /// Moves the part of the load that is a gradient into the pressure, which so gains the velocity's order.
  void recover_pressure(const Space& space, SaddlePointSolver& solver);

  Velocity velocity;
  Pressure pressure;
  Load load;
};

/// By how much each term of the equation changes in the step. A scheme may take any of them at another time,
/// which leaves a residual of that size.
std::vector<Load> changes_of_terms(const Step& step, const State& state);

}  // namespace nsverify
