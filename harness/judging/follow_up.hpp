// What runs beyond a ladder's own have shown about one order.
#pragma once

#include <optional>
#include <string>

#include "harness/model/check.hpp"

namespace nsverify {

/// The campaign fills this in, and order_rules.hpp says what follows from it.
struct FollowUp {
  /// The check on the same order, on a ladder that further runs have made longer or finer.
  struct Continuation {
    Check check{};
    std::string last_level{};
    bool was_to_confirm_a_fail = false;
  };

  /// A passed check on the same quantity, on a ladder in time over the first steps alone.
  struct Start {
    Check check{};
    std::string last_level{};
    /// The worse of the verdicts on `u_l2` and `u_l2l2`, at the same order on the whole ladder.
    Verdict later_steps = Verdict::inconclusive;
  };

  std::string diagnosis{};       ///< what limits the finest error
  double gain_of_half_step = 1;  ///< by what that alone divides the finest error
  bool is_limited_by_solver = false;
  bool is_unstable = false;
  std::optional<Continuation> continuation{};
  std::optional<Start> start{};
  /// A sentence on why no further run bore on a fail, if one was sought.
  std::string obstacle{};
  /// Its pass before levels were added to the ladder.
  std::optional<Check> earlier_pass{};
  /// Whether the ladder's finest level is itself a further run.
  bool ends_on_further_run = false;
  /// Whether the order was inconclusive before that run, and no fail.
  bool began_inconclusive = false;
};

}  // namespace nsverify
