// How much may be computed beyond a ladder's own levels.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "harness/model/engine.hpp"
#include "harness/model/ladder.hpp"

namespace nsverify {

/// Keeps an account for each ladder, which must have its results and stay in place. Work is estimated, and
/// for our own schemes never timed, so that a verdict repeats.
class Allowance {
 public:
  /// `factor` is what all further runs may take, as a multiple of the ladder's work. Without it, further
  /// levels may take 2.5 times that or a few seconds, and probes are free.
  explicit Allowance(const RunSource& source, std::optional<double> factor = {})
      : source_(source), factor_(factor) {}

  /// Whether the runs may be computed. If so, they are charged to the ladder. A probe changes one setting of
  /// the finest level, to find a floor or what limits an error.
  bool grants_probes(const Ladder& ladder, const std::vector<Run>& runs);
  bool grants_levels(const Ladder& ladder, const std::vector<Run>& runs);

  std::optional<double> factor() const { return factor_; }

 private:
  double work_of(const Ladder& ladder, const RunSettings& settings) const;
  double limit_for(const Ladder& ladder) const;

  const RunSource& source_;
  std::optional<double> factor_;
  std::map<const Ladder*, double> spent_;
};

}  // namespace nsverify
