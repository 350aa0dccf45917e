// Fits a problem's default cells and time step to the study.
#pragma once

#include "harness/planning/ladder_factory.hpp"

namespace nsverify {

/// Throws InputError for what neither the user nor the problem gives.
Settings with_defaults(const Settings& given, const ProblemFacts& problem);

/// h/2 is meant for a box of unit size at unit speed. On another it could take one step, or millions.
void fit_default_step(Settings& settings, const ProblemFacts& problem, const Engine& engine);

/// An element may need more cells than the problem's default has, or an even number along each side.
void fit_default_cells(LadderFactory& factory, const Engine& engine);

/// A problem's default step suits the implicit schemes. The levels are shared, so the strictest scheme
/// decides.
void shorten_default_step(LadderFactory& factory, const Engine& engine);

}  // namespace nsverify
