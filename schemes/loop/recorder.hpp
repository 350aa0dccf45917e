#pragma once

#include <optional>

#include "schemes/loop/error_sums.hpp"
#include "schemes/loop/frames.hpp"

namespace nsverify {

/// Measures a run as it goes.
class Recorder {
 public:
  Recorder(const Space& space, const Problem& problem, const RunSettings& settings, RunResult& result);

  void start(const State& initial);
  void add(const Step& step, const State& state, const Effort& effort);

  /// Turns the series into the run's values.
  void finish();

 private:
  void add_errors(const Step& step, const State& state);

  RunResult& result_;
  std::optional<ErrorNorms> exact_;
  std::optional<FrameRecorder> frames_;
  ErrorSums sums_;
  int steps_ = 0;
};

}  // namespace nsverify
