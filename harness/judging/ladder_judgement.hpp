// Calls the judge with a ladder's settings.
#pragma once

#include <string>
#include <vector>

#include "harness/judging/judge.hpp"
#include "harness/model/ladder.hpp"

namespace nsverify {

/// The judge, told the ladder's tolerance, floors and names of levels. Errors under `floor` may be another
/// floor's.
Judgement judge_on(const Ladder& ladder, const std::vector<Sample>& samples, const Expectation& expectation,
                   double floor = 0);

/// The preamble starts the reason's sentence.
Judgement with_preamble(const std::string& preamble, Judgement judgement);

}  // namespace nsverify
