// Finds the terms that an exact solution leaves untested.
#pragma once

#include <string>

#include "problems/problem.hpp"

namespace nsverify {

/// What the problem's exact solution cannot test, in a sentence or two; empty if it tests all. `degree` is
/// the velocity element's.
std::string blind_spots(const Problem& problem, double viscosity, double end_time, int degree);

/// Whether the domain is a box, whose cells are affine, and the exact velocity and pressure are polynomials
/// of at most these degrees.
bool is_polynomial_on_box(const Problem& problem, int velocity_degree, int pressure_degree);

}  // namespace nsverify
