#pragma once

#include <string>
#include <vector>

#include "harness/outcome.hpp"
#include "harness/runner.hpp"

namespace nsverify {

/// The seconds that a level would take whose size is the finest's over `ratio`, from how the times have
/// grown.
double seconds_for_level(const Ladder& ladder, double ratio);

/// Adds a level to each of the `planned` ladders that has an inconclusive order in the outcome, as far as
/// `seconds` allow. Where it cannot, the checks say why. Returns whether it added any.
bool add_levels(std::vector<Ladder>& planned, Outcome& outcome, const Runner& runner, double seconds);

}  // namespace nsverify
