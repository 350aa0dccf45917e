// Finds a steady state without following the flow in time. docs/steady.md describes the method.
#pragma once

#include "schemes/common/scheme.hpp"

namespace nsverify {

/// A step of the scheme that leaves the state as it is.
struct SteadyState {
  History before;
  State after;
  Effort effort{};  ///< of all iterations on this mesh
};

/// It starts from the steady state on a mesh of half the cells. Throws Breakdown if it finds none.
SteadyState find_steady_state(const Scheme& scheme, Discretisation& on, const RunSettings& settings);

/// A problem that is marked so has no errors over time.
inline Problem as_steady(Problem problem) {
  problem.facts.steady = true;
  return problem;
}

}  // namespace nsverify
