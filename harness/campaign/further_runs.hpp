// Confirms or settles verdicts by runs beyond a ladder's own.
#pragma once

#include <vector>

#include "harness/campaign/allowance.hpp"
#include "harness/campaign/order_inquiry.hpp"
#include "harness/running/runner.hpp"

// The ladder's table stays as it is. The inquiries are all of one ladder, and `planned` is that ladder before
// any computing.
namespace nsverify {

using Inquiries = std::vector<OrderInquiry*>;

/// Keeps its summary among the ladder's `further_runs`.
void record_further_run(Ladder& ladder, const Run& run);

/// The name includes the element, if that is not the ladder's.
std::string further_level_name(const Ladder& ladder, const RunSettings& level);

/// Puts failed and inconclusive orders to the test of finer levels, as far as the allowance goes.
void settle_doubts(const Inquiries& doubts, const Ladder& planned, const Runner& runner,
                   Allowance& allowance);

/// Settles inconclusive orders within `seconds`: those that time limits by more steps on the finest mesh, and
/// those that a fixed mesh's error hides on a finer mesh.
void refine_what_limits(const Inquiries& open, const Ladder& planned, const Runner& runner,
                        Allowance& allowance, double seconds);

}  // namespace nsverify
