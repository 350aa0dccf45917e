// The heat that enters the fluid through a wall.
#pragma once

#include "schemes/common/step.hpp"

namespace nsverify {

/// The integral of kappa dT/dn over a side whose temperature is given, at the pressure's time. As for a
/// force, it is the residual of the temperature's equation, tested with 1 on the side. `order` is the
/// scheme's.
double heat_flux(const Step& step, const State& state, int side, int order);

}  // namespace nsverify
