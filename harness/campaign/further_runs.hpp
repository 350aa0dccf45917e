// Confirms or settles verdicts by runs beyond a ladder's own.
#pragma once

#include <vector>

#include "harness/campaign/order_inquiry.hpp"
#include "harness/running/runner.hpp"

// Evidence from levels beyond a ladder's own. Its table stays as it is. `planned` is the ladder before any
// computing, and `ladder` the same with its results.
namespace nsverify {

using Inquiries = std::vector<OrderInquiry*>;

/// Puts failed orders to the test of finer levels, within an allowance of estimated work, so that the
/// verdicts repeat. One that cannot be confirmed becomes inconclusive, unless its rates are blatantly wrong.
void confirm_fails(const Inquiries& fails, const Ladder& planned, Ladder& ladder, const Runner& runner);

/// Settles inconclusive orders within `seconds`: those that time limits by more steps on the finest mesh, and
/// those that a fixed mesh's error hides on a finer mesh.
void refine_what_limits(const Inquiries& open, const Ladder& planned, Ladder& ladder, const Runner& runner,
                        double seconds);

}  // namespace nsverify
