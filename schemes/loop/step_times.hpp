// Where a run's steps end: as they are prescribed, as the scheme lists them, or as it chooses them on the
// way.
#pragma once

#include "schemes/common/scheme.hpp"

namespace nsverify {

/// The ends of `count` steps with that spacing, which is not `usual`.
std::vector<double> spaced_steps(Spacing spacing, double end_time, int count);

class StepTimes {
 public:
  /// Throws SchemeMistake.
  StepTimes(const Scheme& scheme, const RunSettings& settings);

  /// The end of the step that follows so many. `wish` is the length that a choosing scheme asks for, or 0
  /// before its first try. Throws Breakdown if its steps have become too short or too many.
  double next(int steps_done, double time, double wish) const;

  bool are_chosen() const { return listed_.empty(); }

  /// The share runs from 0 to exactly 1.
  double share_done(int steps_done, double time) const;

 private:
  double end_time_;
  double first_try_;
  std::vector<double> listed_;  // empty if it chooses
};

}  // namespace nsverify
