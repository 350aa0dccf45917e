// Orders on uneven steps, of a scheme that does not claim them.
#pragma once

#include "harness/model/outcome.hpp"

namespace nsverify {

/// Turns each such check that did not pass into a notice of its ladder. An order that the user asked for
/// stays.
void excuse_unclaimed_orders(Outcome& outcome);

}  // namespace nsverify
