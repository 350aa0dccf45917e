// All that bears on one order of one ladder.
#pragma once

#include <vector>

#include "harness/judging/follow_up.hpp"
#include "harness/judging/judge.hpp"
#include "harness/model/ladder.hpp"

namespace nsverify {

/// The numbers whose rates speak for an order: the errors themselves, or estimates of them from differences.
struct Reading {
  /// What keeps the rates from showing the order.
  enum class Flaw {
    none,
    too_few_levels,
    too_few_digits,
    oscillation,
    floor_hides_order,
    floor_disturbs_differences
  };

  std::vector<Sample> samples{};
  Judgement trend{};  ///< what these samples say, taken alone
  bool from_differences = false;
  Flaw flaw = Flaw::none;
};

struct OrderEvidence {
  const Ladder& ladder;
  const Expectation& expectation;
  const FollowUp& follow_up;
  Reading reading{};

  const std::string& quantity() const { return expectation.quantity; }
  bool trend_is(Verdict verdict) const { return reading.trend.verdict == verdict; }
};

/// The errors as they are if they pass. Otherwise it takes the true time steps, or removes a floor, where
/// that applies.
Reading best_reading(const Ladder& ladder, const Expectation& expectation);

}  // namespace nsverify
