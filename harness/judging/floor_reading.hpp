// Reads an order beneath the error of an h or a dt that is held fixed.
#pragma once

#include <string>

#include "harness/judging/order_evidence.hpp"

namespace nsverify {

/// "mesh" or "time step".
std::string fixed_one(const Ladder& ladder);

/// The differences of successive levels, in place of the `plain` errors, which did not pass. It returns those
/// if they are the better evidence.
Reading without_floor(const Ladder& ladder, const Expectation& expectation, const Reading& plain);

}  // namespace nsverify
