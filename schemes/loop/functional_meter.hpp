// Measures forces, pressure drops and the like.
#pragma once

#include <map>

#include "fem/measures/side_force.hpp"
#include "fem/measures/transfer.hpp"
#include "harness/model/run.hpp"
#include "schemes/loop/momentum_residual.hpp"
#include "schemes/loop/series_values.hpp"

namespace nsverify {

/// Measures the functionals that a problem declares.
class FunctionalMeter {
 public:
  FunctionalMeter(const Space& space, const Problem& problem, const SchemeTraits& scheme = {});

  /// Adds the step's values to the series. Forces and the pressure's drop stand at the pressure's time.
  void add(const Step& step, const State& state, std::map<std::string, Series>& series) const;

  /// The values that follow from whole series: the largest forces, and the Strouhal number. With `end_time`,
  /// also the forces and the pressure's drop at that time, which may lie past the last pressure's.
  Values summary(const std::map<std::string, Series>& series, std::optional<double> end_time = {}) const;

  /// For `RunResult::doubts`. The forces are in doubt if the residual beside the walls, as far as the step's
  /// length does not explain it, is 1% of them or more. The scheme then has a term that they leave out.
  std::map<std::string, std::string> doubts(const Step& step, const State& state) const;

 private:
  struct Recovery;

  MomentumResidual residual_of(const Step& step, const State& state) const;
  Values along_line(const std::string& name, const Velocity& u) const;

  const Space& space_;
  const Functionals& declared_;
  SchemeTraits scheme_;
  std::map<std::string, SideForce> forces_;
  std::map<std::string, PointEvaluator> probes_;
  mutable std::shared_ptr<Recovery> recovery_;  // of a pressure that lags
};

}  // namespace nsverify
