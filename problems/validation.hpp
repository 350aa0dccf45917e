// Checks a problem's data before any computing.
#pragma once

#include "problems/problem.hpp"
#include "problems/scales.hpp"

namespace nsverify {

/// Samples the problem's data at one viscosity, from time 0 to `end_time`. Throws InputError, with the place
/// and size, where they are not finite, not divergence-free or not periodic, contradict a boundary
/// condition, or push net flow into a closed domain.
void validate(const Problem& problem, double viscosity, double end_time);

/// Validates for another code, which may take a mass source. Returns whether the exact velocity needs one.
bool validate_with_mass_source(const Problem& problem, double viscosity, double end_time);

/// One through which the convection carries energy, so that b(u, u, u) is not zero; or null.
const Boundary* boundary_with_energy_flux(const Problem& problem, double viscosity, double end_time);

}  // namespace nsverify
