// The parameter by which a scheme chooses its steps, as a way to refine in time.
#pragma once

#include <string>

#include "harness/model/ladder.hpp"

namespace nsverify {

constexpr const char* step_tolerance_name = "tolerance";

/// These take and give `NAME[:key=value,...]`.
std::string without_step_tolerance(const std::string& scheme);
std::string with_step_tolerance(const std::string& scheme, const std::string& tolerance);

/// As it is written in the choice; empty if it is not.
std::string step_tolerance_of(const std::string& scheme);

/// For a second-order scheme: by what a tolerance that is `ratio` times smaller divides the steps.
double shortening_by_tolerance(double ratio);

/// On a ladder in tolerance, the first level that takes too few more steps than the one before it to count as
/// a refinement. Null if there is none.
const Run* first_unrefined_tolerance(const Ladder& ladder);

/// As levels.hpp names a level, but by its tolerance if the ladder is in that.
std::string level_name(const Ladder& ladder, const RunSettings& level);

/// A level of the ladder with steps that are `factor` times shorter, or about that by its tolerance.
RunSettings with_shorter_steps(const Ladder& ladder, RunSettings level, double factor);

}  // namespace nsverify
