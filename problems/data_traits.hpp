// What a problem's data do at the start and over time.
#pragma once

#include "problems/problem.hpp"

namespace nsverify {

/// A boundary whose condition the initial velocity does not meet, as in an impulsive start; or null.
const Boundary* wall_contradicted_at_start(const Problem& problem, double viscosity);

/// Whether no formula of the forcing, the advection, the boundaries or the solution holds t.
bool has_constant_data(const Problem& problem);

/// It looks only at the further fields, and at the members of the ensemble.
bool has_constant_field_data(const Problem& problem);

/// Whether a prescribed velocity changes in time on its boundary.
bool wall_values_change(const Problem& problem, double viscosity, double end_time);

}  // namespace nsverify
