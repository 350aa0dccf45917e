#pragma once

#include <vector>

#include "harness/ladder.hpp"
#include "harness/runner.hpp"

namespace nsverify {

/// Computes the ladders' runs, and then whatever else their verdicts need: floor probes, extra levels and
/// the differences of successive levels.
void climb(std::vector<Ladder>& ladders, const Runner& runner);

}  // namespace nsverify
