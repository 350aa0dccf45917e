// The state that a run starts from, as its setting `start` asks.
#pragma once

#include "schemes/common/scheme.hpp"

namespace nsverify {

/// The wall for whose sake `start` is taken as `l2`, or null. Stokes's projection of data that contradict a
/// wall would spread the wall's velocity through the domain at once, on any mesh.
const Boundary* wall_that_changes_start(const Scheme& scheme, const Problem& problem, double viscosity,
                                        Start start);

/// With its further fields and members, and a pressure of zero. A field that is free of divergence starts as
/// the velocity does, and another from its interpolant. An exact solution has such a state at any time.
State initial_state(const Scheme& scheme, const Discretisation& on, Start start, double time = 0);

}  // namespace nsverify
