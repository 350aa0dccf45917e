// The error bounds that most schemes have.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/model/bound.hpp"

namespace nsverify {

/// The terms of a bound that hold dt, and where they are proved.
struct TimeError {
  std::vector<Term> terms;
  std::string source;
  Footing footing = Footing::unstated;
  bool of_mean_gradient = false;  ///< whether the source bounds the gradient only of (e^(n+1) + e^n)/2
};

/// The bounds of a scheme on Taylor-Hood elements of degree k: h^(k+1) for the velocity in L2, by the usual
/// duality argument, and h^k for all else. `energy` holds in the energy norms, and is assumed at the end
/// time. `strong` holds in the norms that also see the first steps: u_maxh1, dudt_l2l2 and p_l1l2.
Bounds taylor_hood_bounds(double k, const TimeError& energy, const std::optional<TimeError>& strong = {});

/// Adds the velocity's bounds once more, for a further field or an own error of that name.
Bounds also_for(const std::string& field, Bounds bounds);

}  // namespace nsverify
