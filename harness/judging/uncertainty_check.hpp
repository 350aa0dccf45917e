// The checks of a study that rest on a numerical uncertainty.
#pragma once

#include "harness/model/check.hpp"
#include "harness/model/claim.hpp"
#include "harness/model/ladder.hpp"

namespace nsverify {

/// Decides whether the uncertainty meets the claim's limit.
void limit_uncertainty(Check& check, const Ladder& ladder, const Claim& claim);

/// Decides whether the numerical uncertainty and that of the data explain the distance to `check.expected`,
/// as in ASME V&V 20.
void compare_with_data(Check& check, const Ladder& ladder, double data_uncertainty,
                       const std::string& source);

}  // namespace nsverify
