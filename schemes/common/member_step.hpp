// A member's part in a step of an ensemble.
#pragma once

#include "schemes/common/scheme.hpp"

namespace nsverify {

/// `step.members()` gives these. Each has the calls of a `Step`. The step's own give the members' mean.
class MemberStep {
 public:
  MemberStep(const Step& step, std::size_t number) : step_(step), number_(number) {}

  const Velocity& u(std::size_t back = 0) const;

  /// The sum of u(0), u(1), ... with these weights.
  Velocity combination(const Numbers& weights) const;

  Load forcing(const TimeLevels& levels) const;
  Velocity boundary_values(double time) const;

 private:
  const Step& step_;
  std::size_t number_;
};

/// The state of these members, whose flow is their mean.
State ensemble_state(const Step& step, std::vector<Flow> members, TimeLevels pressure_time);

/// The errors `member_l2` and so on, of the first member's velocity.
OwnError error_of_first_member();

}  // namespace nsverify
