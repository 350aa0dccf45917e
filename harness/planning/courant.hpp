// Time steps under a Courant condition.
#pragma once

#include <string>

#include "harness/model/ladder.hpp"

namespace nsverify {

/// The longest time step that the condition allows at a run's h.
double step_under(const CourantCondition& condition, const RunSettings& settings);

/// The condition in the form that `--dt` takes, as in "0.025*h^(4/3)".
std::string formula_of(const CourantCondition& condition);

/// Warns of the level that lies furthest past its scheme's condition. It is empty if none is far past it.
std::string courant_warning(const Ladder& ladder, const Engine& engine);

}  // namespace nsverify
