// The times at which runs keep their solutions.
#pragma once

#include <vector>

#include "harness/model/ladder.hpp"

namespace nsverify {

/// When a run keeps its solution, to be compared with the other levels: at steps of the coarsest level, so
/// that nested levels need no interpolation, and at halves of the first of those down to its own first step.
std::vector<double> frame_times(const RunSettings& coarsest, const RunSettings& run);

/// Gives the runs those times, if the ladder compares solutions. It needs its expectations first.
void ask_for_frames(Ladder& ladder);

}  // namespace nsverify
