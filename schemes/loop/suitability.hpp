#pragma once

#include "harness/engine.hpp"
#include "schemes/scheme.hpp"

namespace nsverify {

/// Throws InputError with the reason if the scheme cannot run on the problem with these settings.
void check_suitable(const Scheme& scheme, const Problem& problem, const RunSettings& settings);

/// The scheme's Courant condition in the run's own h, at the problem's speed and its shortest edge.
std::optional<CourantCondition> advised_step(const Scheme& scheme, const Problem& problem,
                                             const RunSettings& settings);

}  // namespace nsverify
