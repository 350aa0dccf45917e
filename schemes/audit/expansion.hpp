// The error's field as a power series in dt: c0 + c1 dt + c2 dt^2 + ...
#pragma once

#include "harness/model/rates.hpp"
#include "schemes/audit/trial.hpp"

namespace nsverify {

struct Coefficient {
  Numbers values{};
  double size = 0;
  /// Its change when the fit leaves out the longest step, and what round-off can cause.
  double uncertainty = 0;

  bool vanishes() const { return size <= 3 * uncertainty; }

  /// An error that is no power series gives lower ratios: dt^1.5 gives a c1 of 9 times its uncertainty.
  bool is_certain() const { return size >= 30 * uncertainty; }
};

class Expansion {
 public:
  /// Runs it with 32, 48, 64, 96, 128 and 192 steps. Throws as `run_trial` does.
  explicit Expansion(Trial trial);

  /// Adds two runs, so that the fit takes twice the steps.
  void refine();

  /// Takes another's errors away, run by run.
  void subtract(const Expansion& other);

  /// By Richardson's extrapolation over the last six runs. It assumes that the lower coefficients vanish, but
  /// for the next lower one if `is_second` or the trial's remedies have left a rest of it.
  Coefficient coefficient(const Unknown& unknown, int power, bool is_second = false) const;

  /// The errors in L2 at the end.
  std::vector<Sample> samples(const Unknown& unknown) const;

  const Trial& trial() const { return trial_; }
  const std::vector<TrialRun>& runs() const { return runs_; }

 private:
  void add_run();

  Trial trial_;
  std::vector<TrialRun> runs_;
};

}  // namespace nsverify
