// An order's check, together with the further evidence on it.
#pragma once

#include <vector>

#include "harness/judging/follow_up.hpp"
#include "harness/model/outcome.hpp"

namespace nsverify {

/// The campaign adds to `follow_up` and then calls `judge`. It never sets a verdict itself.
struct OrderInquiry {
  Ladder& ladder;
  const Expectation& expectation;
  Check& check;
  FollowUp follow_up{};

  /// Decides the check anew. What the study knows of it stays.
  void judge();
};

/// One for each check of an order. They refer to the outcome, which must keep its ladders and checks in
/// place.
std::vector<OrderInquiry> inquiries_of(Outcome& outcome);

}  // namespace nsverify
