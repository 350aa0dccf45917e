// The sizes of a problem's data.
#pragma once

#include "problems/problem.hpp"

namespace nsverify {

/// Typical sizes of the problem's data, from samples over the domain and the time.
struct Scales {
  double velocity = 0;  ///< of the solution, or of the initial and boundary values
  double forcing = 0;
  double pressure = 0;
  double advection = 0;      ///< of the convecting velocity
  double driving_force = 0;  ///< the forcing without what a hydrostatic pressure balances
};
Scales scales_of(const Problem& problem, double viscosity, double end_time);

}  // namespace nsverify
