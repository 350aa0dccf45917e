// Computes all the runs that the ladders' verdicts need.
#pragma once

#include <functional>
#include <vector>

#include "harness/model/ladder.hpp"
#include "harness/running/runner.hpp"

namespace nsverify {

/// Computes the ladders' runs, and then whatever else their verdicts need: floor probes, extra levels and
/// the differences of successive levels.
void compute_ladders(std::vector<Ladder>& ladders, const Runner& runner);

/// Whether a ladder, which has its own results by then, may have that run beyond its levels.
using MayRun = std::function<bool(const Ladder&, const Run&)>;
void compute_as_allowed(std::vector<Ladder>& ladders, const Runner& runner, const MayRun& may_run);

}  // namespace nsverify
