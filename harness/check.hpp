#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/judge.hpp"

namespace nsverify {

/// One claim about one ladder, and its verdict.
struct Check {
  std::size_t ladder = 0;  ///< index in the outcome
  std::string kind = "order";
  std::string quantity{};
  double expected = 0;
  std::optional<double> observed{};
  Verdict verdict = Verdict::inconclusive;
  std::string reason{};

  /// Of an order: what was judged, and the fit to it.
  std::vector<Sample> samples{};
  bool from_differences = false;
  std::optional<Fit> fit{};
};

}  // namespace nsverify
