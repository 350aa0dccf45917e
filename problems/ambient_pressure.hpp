// Takes a large constant out of a problem's pressure.
#pragma once

#include "problems/problem.hpp"

namespace nsverify {

/// The same flow in gauge pressure, if the pressure's constant term is over ten times the rest of it.
///
/// Under 101325, a pressure of 1e-8 keeps three digits in double precision. So the constant is subtracted
/// from the formulas of the pressure and of the tractions, whose numbers are exact. Where an open boundary
/// fixes the pressure's level, it is kept as `ambient_pressure`.
Problem in_gauge_pressure(const Problem& problem, double viscosity, double end_time);

}  // namespace nsverify
