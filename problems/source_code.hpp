// A problem's forcing as source code.
#pragma once

#include <string>

#include "formulas/formula_text.hpp"
#include "problems/problem.hpp"

namespace nsverify {

struct Listing;

/// The forcing, and the exact solution if there is one, checked numerically. Throws InputError.
Listing listing_of(const Problem& problem, bool has_mass_source);

/// Prints them as functions to paste into another code. The velocity must be divergence-free.
std::string source_code(const Problem& problem, Language language);

}  // namespace nsverify
