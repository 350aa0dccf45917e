// The verdict on one quantity of a ladder.
#pragma once

#include <string>
#include <vector>

#include "harness/judging/floor_removal.hpp"
#include "harness/judging/follow_up.hpp"
#include "harness/judging/judge.hpp"
#include "harness/model/check.hpp"
#include "harness/model/ladder.hpp"
#include "harness/model/levels.hpp"

namespace nsverify {

/// The quantity at each level that has it, coarsest first. Of rates alone, errors that would have them.
std::vector<Sample> samples_of(const Ladder& ladder, const std::string& quantity);

/// Judges one quantity with the evidence that the ladder holds. The error of a parameter that is held
/// fixed is never blamed on the scheme.
Check check_order(const Ladder& ladder, const Expectation& expectation);

/// This overload also takes into account what further runs have shown.
Check check_order(const Ladder& ladder, const Expectation& expectation, const FollowUp& follow_up);

/// "The run at 16 cells, dt = 0.03125 blew up at step 7 (t = 0.2188)."
std::string breakdown_sentence(const Run& run);

}  // namespace nsverify
