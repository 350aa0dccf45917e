// The verdict on a list of errors.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "harness/model/rates.hpp"
#include "harness/model/verdict.hpp"

namespace nsverify {

struct JudgeOptions {
  double tolerance = default_tolerance;  ///< on the order
  double solver_floor = 0;               ///< errors below this may be a solver's
  double round_off = 1e-11;              ///< errors below this may be round-off
  /// Where the solver's floor is not known: errors that stall below this may have met it, and do not fail.
  double possible_floor = 0;
  /// Names a level in a reason, as in "128 cells". By default "size 0.0078".
  std::function<std::string(double size)> name_level{};
  /// Whether the sizes and the norm are the program's own, and so cannot be misread. It changes the advice,
  /// and no verdict.
  bool is_own_ladder = false;
};

struct Judgement {
  Verdict verdict = Verdict::inconclusive;
  std::string reason{};  ///< one sentence
  std::optional<Fit> fit{};
  double halvings = 0;  ///< of the finest size, that would settle an inconclusive one; 0 if not known
};

/// Whether the errors converge at the `expected` order or better; docs/verdicts.md gives the rules.
/// The samples may come in any order, but their sizes must be positive and distinct. An infinite
/// order asks for exponential decay in 1/size.
Judgement judge(std::vector<Sample> samples, double expected, JudgeOptions options = {});

}  // namespace nsverify
