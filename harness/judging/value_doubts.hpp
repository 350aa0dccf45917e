// Values that may not be what their names say.
#pragma once

#include <string>
#include <vector>

#include "harness/model/check.hpp"
#include "harness/model/ladder.hpp"

namespace nsverify {

/// A sentence on why neither an order nor a limit follows from the quantity's values, or nothing.
std::string doubt_about(const Ladder& ladder, const std::string& quantity);

/// Why the ladder cannot tell a functional's uncertainty, as a sentence; or nothing.
std::string obstacle_to_uncertainty(const Ladder& ladder, const std::string& quantity);

/// An inconclusive check of the kind "value" for each functional that is in doubt and has no order to be
/// judged.
std::vector<Check> check_values(const Ladder& ladder);

}  // namespace nsverify
