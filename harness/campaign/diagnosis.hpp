// Finds what limits an order that failed.
#pragma once

#include <set>

#include "harness/campaign/allowance.hpp"
#include "harness/campaign/order_inquiry.hpp"
#include "harness/model/outcome.hpp"
#include "harness/running/runner.hpp"

namespace nsverify {

/// Says of each order that failed whether space, time, an instability or the solver's tolerance limits it.
/// For that it repeats the finest level with one of them changed at a time. Of an inconclusive order it tries
/// only the solver. What the solver limits is no fail. Returns the ladders that are unstable.
std::set<std::size_t> diagnose(std::vector<OrderInquiry>& inquiries, const Runner& runner,
                               Allowance& allowance);
std::set<std::size_t> diagnose(Outcome& outcome, const Runner& runner);

}  // namespace nsverify
