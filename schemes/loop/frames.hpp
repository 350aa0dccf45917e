// Keeps solutions, and compares those of two runs.
#pragma once

#include <deque>
#include <vector>

#include "fem/space.hpp"
#include "harness/model/run.hpp"
#include "schemes/common/scheme.hpp"

namespace nsverify {

/// Interpolates a sequence of vectors to given times as it passes, by cubics through the nearest four.
class Resampler {
 public:
  explicit Resampler(std::vector<double> times) : times_(std::move(times)) {}

  void add(double time, Numbers values);

  /// One vector for each of the times; none if nothing was added. With `hold`, the last one stands for later
  /// times.
  std::vector<Numbers> finish(bool hold = false);

  /// Checkpoints save and restore the object by this.
  template <class Archive>
  void serialize(Archive& archive) {
    archive(recent_, results_);
  }

 private:
  void interpolate_next();

  std::vector<double> times_;
  std::deque<std::pair<double, Numbers>> recent_;
  std::vector<Numbers> results_;
};

/// Keeps a run's velocity at time 0 and the frame times, and its pressure between them.
class FrameRecorder {
 public:
  FrameRecorder(const Space& space, const std::vector<double>& frame_times,
                std::vector<OwnError> further = {});

  void add(const State& state);

  /// All ranks must call it, and the first gets the values.
  std::vector<Frame> finish(bool hold);

  /// Checkpoints save and restore the object by this.
  template <class Archive>
  void serialize(Archive& archive) {
    archive(velocity_, pressure_, predictor_, two_stages_);
    for (Resampler& field : fields_) archive(field);
  }

 private:
  const Space& space_;
  Resampler velocity_;
  Resampler pressure_;
  Resampler predictor_;
  bool two_stages_ = false;
  std::vector<OwnError> further_;
  std::vector<Resampler> fields_;
};

/// The error quantities of one run with another as the exact solution, from their frames. The
/// `further` fields are the first of both runs.
Values distance_between(const Problem& problem, const Run& run, const Run& reference,
                        const MeasuredFields& further = {});

}  // namespace nsverify
