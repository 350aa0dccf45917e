// The ladders that differ only in the setting that a study varies.
#pragma once

#include "harness/model/ladder.hpp"

namespace nsverify {

/// Their places among all ladders, in the order of the setting's values.
using SweepCurve = std::vector<std::size_t>;

/// It returns only the curves that have two ladders or more.
std::vector<SweepCurve> sweep_curves(const std::vector<Ladder>& ladders);

/// The finest level, or the one before it for an error that is estimated from the next level.
const Run& run_to_compare(const Ladder& ladder, const std::string& quantity);

}  // namespace nsverify
