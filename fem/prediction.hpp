// First guesses from the last steps.
#pragma once

#include <vector>

#include "fem/space.hpp"

namespace nsverify {

/// How many flows `predict` can use.
constexpr std::size_t prediction_depth = 10;

/// A guess at the next of a sequence of flows, given the newest first. It finds the combination of the older
/// ones that best gives the newest, and moves it on by one step. Unlike a polynomial, that also follows the
/// oscillation from step to step that Crank-Nicolson leaves undamped. A scalar may stand in the
/// velocity's place.
Flow predict(const Space& space, const std::vector<const Flow*>& flows);

/// This prediction takes other pressures in place of the flows' own.
Flow predict(const Space& space, const std::vector<const Flow*>& flows,
             const std::vector<const Pressure*>& pressures);

}  // namespace nsverify
