// Takes pictures and VTU files during a run.
#pragma once

#include "fem/measures/pictures.hpp"
#include "schemes/common/step.hpp"

namespace nsverify {

/// Adds the problem's `ambient_pressure` again.
Pressure absolute_pressure(Pressure gauge, double ambient);

/// Takes the pictures and VTU files that a run asks for, each at the step nearest to its time.
class SnapshotTaker {
 public:
  SnapshotTaker(const Space& space, const Problem& problem, const RunSettings& settings);

  /// Adds what is due up to `until` to the result, which tells what has been taken.
  void take(const State& state, double until, RunResult& result) const;

 private:
  const Space& space_;
  const RunSettings& settings_;
  double ambient_pressure_;
  std::optional<Camera> camera_;
};

}  // namespace nsverify
