#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/baseline.hpp"
#include "harness/outcome.hpp"
#include "harness/runner.hpp"
#include "harness/study.hpp"

namespace nsverify {

struct ConductOptions {
  std::string command{};  ///< how to run it again
  std::optional<Baseline> baseline{};
  double until_conclusive = 0;  ///< the seconds within which levels may be added
};

/// Runs the planned ladders of a study and judges them.
Outcome conduct(const Study& study, std::vector<Ladder> ladders, const Runner& runner,
                const ConductOptions& options);

/// Judges a ladder that has its results already.
Outcome judge_ladder(const Study& study, Ladder ladder, const std::string& command);

}  // namespace nsverify
