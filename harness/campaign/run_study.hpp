// Takes a study from its plan to its outcome.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "harness/judging/baseline.hpp"
#include "harness/model/outcome.hpp"
#include "harness/planning/study_file.hpp"
#include "harness/running/runner.hpp"

namespace nsverify {

struct StudyOptions {
  std::string command{};  ///< how to run it again
  std::optional<Baseline> baseline{};
  double until_conclusive = 0;  ///< the seconds within which levels may be added
  /// The work that further runs may take, as a multiple of their ladder's. See allowance.hpp for the default.
  std::optional<double> further_runs{};
  /// Gets the verdicts on the ladders' own levels, once, if further runs may follow.
  std::function<void(const Outcome&)> before_further_runs{};
  /// Whether an order that does not pass gets the audit's finding, as one of its further runs.
  bool audits_failures = true;
};

/// Runs the planned ladders of a study and judges them.
Outcome run_study(const Study& study, std::vector<Ladder> ladders, const Runner& runner,
                  const StudyOptions& options);

/// Judges ladders that have their results already.
Outcome judge_ladders(const Study& study, std::vector<Ladder> ladders, const StudyOptions& options);
Outcome judge_ladder(const Study& study, Ladder ladder, const std::string& command);

}  // namespace nsverify
