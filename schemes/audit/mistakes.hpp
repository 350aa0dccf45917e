// Names the mistakes of a scheme that has failed on a polynomial flow.
#pragma once

#include "schemes/audit/examination.hpp"

namespace nsverify {

/// `smooth` and `general` are the same trial with the two onsets, and one of them has failed. A mistake that
/// shows only in the second is one of the first step.
std::vector<Mistake> name_mistakes(const Examination& smooth, const Trial& general);

/// If the weights of the scheme's time derivative do not add up to zero. Its error then grows as dt shrinks.
std::optional<Mistake> inconsistent_time_derivative(const Trial& trial);

}  // namespace nsverify
