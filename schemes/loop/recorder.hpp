// Collects all measurements of a run.
#pragma once

#include <limits>
#include <optional>

#include "schemes/loop/error_sums.hpp"
#include "schemes/loop/flow_meter.hpp"
#include "schemes/loop/frames.hpp"
#include "schemes/loop/functional_meter.hpp"
#include "schemes/loop/mean_pressure.hpp"
#include "schemes/loop/samplers.hpp"
#include "schemes/loop/snapshots.hpp"

namespace nsverify {

/// Measures a run as it goes.
class Recorder {
 public:
  Recorder(const Space& space, const Problem& problem, const RunSettings& settings,
           double energy_gradient_weight, bool counts, Strings own_quantities = {})
      : Recorder(space, problem, settings, SchemeTraits{.gradient_weight = energy_gradient_weight}, counts,
                 std::move(own_quantities)) {}
  Recorder(const Space& space, const Problem& problem, const RunSettings& settings,
           const SchemeTraits& scheme, bool counts, Strings own_quantities,
           std::vector<OwnError> further = {});

  void start(const State& initial);
  void add(const Step& step, const State& state, const Effort& effort);

  /// Records the step that a scheme has chosen, and its rejected attempts.
  void add_choice(const Step& step, int rejected);

  /// Call it after the last step. It notes whether the forces are in doubt.
  void check_forces(const Step& step, const State& state);

  /// The velocity's last error in L2, which is infinite without an exact solution.
  double last_error() const { return last_error_; }

  /// The sizes of the fields, in the form that `set_floors` takes.
  std::map<MeasuredField, double> field_sizes() const;

  /// The series, and the values that follow from them. If the run `stopped_steady`, its last state stands for
  /// all later ones.
  RunResult finish(const State& last, bool stopped_steady);

  /// After `finish`, for relative errors: the exact solution's norms, under the names of the errors.
  const Values& norms_of_solution() const { return norms_of_solution_; }

  /// The series so far, and the residuals of the step that broke down, which has no counts.
  RunResult abandon(int number, const Effort& effort);

  /// Checkpoints save and restore the object by this.
  template <class Archive>
  void serialize(Archive& archive) {
    archive(result_, meter_, residuals_kept_, sums_, mean_pressure_, steps_, last_error_, largest_norms_,
            solution_sums_);
    if (frames_) archive(*frames_);
  }

 private:
  StepErrors add_to(ErrorSums& sums, const Step& step, const State& state, double share) const;
  void add_end_errors(const State& last);
  void add_errors(const Step& step, const State& state);
  void add_residuals(int number, const Effort& effort);
  void add_effort(const Step& step, const Effort& effort);
  void add_state(int number, const State& state);

  const Space& space_;
  const Problem& problem_;
  RunSettings settings_;
  int order_;
  std::vector<OwnError> further_;
  Values largest_norms_;  // of those
  RunResult result_;
  FlowMeter meter_;
  FunctionalMeter functionals_;
  SnapshotTaker snapshots_;
  Samplers samplers_;
  bool counts_;  // whether the solver reports its iterations
  bool sums_from_start_;
  bool is_steady_problem_;
  Strings own_quantities_;
  std::size_t residuals_kept_ = 0;
  std::optional<ErrorNorms> exact_;
  std::optional<FrameRecorder> frames_;
  ErrorSums sums_;
  ErrorSums solution_sums_;  // the errors that a zero flow would have
  Values norms_of_solution_;
  MeanPressure mean_pressure_;
  int steps_ = 0;
  double last_error_ = std::numeric_limits<double>::infinity();
};

}  // namespace nsverify
