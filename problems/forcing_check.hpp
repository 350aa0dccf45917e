// Checks a problem's derived formulas by another way, and tells whether its solution needs a forcing.
#pragma once

#include "formulas/derivation_check.hpp"
#include "problems/problem.hpp"

namespace nsverify {

/// A few points of the problem's domain and time.
SamplePoints sample_points(const Problem& problem, double viscosity, double end_time);

/// Compares the forcing and the other fields, as a run evaluates them, with the formulas as they were typed.
/// Throws InputError if they differ.
void check_derived_fields(const Problem& problem, double viscosity, double end_time);

/// A sentence on whether the exact solution needs a forcing, and how large. Empty without a solution,
/// with further fields, and for an ensemble.
std::string forcing_statement(const Problem& problem, double viscosity, double end_time);

}  // namespace nsverify
