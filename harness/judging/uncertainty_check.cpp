#include "harness/judging/uncertainty_check.hpp"

#include <fmt/format.h>

#include <cmath>

#include "harness/judging/order_check.hpp"
#include "harness/judging/uncertainty.hpp"
#include "harness/judging/value_doubts.hpp"
#include "harness/model/outcome.hpp"

namespace nsverify {
namespace {

// Where there is none, the check is inconclusive and says why. A breakdown has its own verdict.
std::optional<Uncertainty> uncertainty_for(Check& check, const Ladder& ladder) {
  const Run& finest = ladder.runs.back();
  if (!finest.result.finished()) {
    check.verdict = verdict_on_ending(finest.result);
    check.reason = breakdown_sentence(finest);
    return std::nullopt;
  }
  check.reason = obstacle_to_uncertainty(ladder, check.quantity);
  auto uncertainty = uncertainty_of(ladder, check.quantity);
  if (!uncertainty && check.reason.empty())
    check.reason =
        "The changes from level to level do not shrink, so the value has no uncertainty. Add a finer level.";
  return uncertainty;
}

}  // namespace

void limit_uncertainty(Check& check, const Ladder& ladder, const Claim& claim) {
  const auto uncertainty = uncertainty_for(check, ladder);
  if (!uncertainty) return;
  const double scale = claim.is_relative ? std::abs(uncertainty->finest) : 1;
  const bool holds = uncertainty->half_width <= claim.limit * scale;
  if (scale > 0) check.observed = uncertainty->half_width / scale;
  check.verdict = holds ? Verdict::pass : Verdict::fail;
  check.reason = fmt::format(
      "The value {:.6g} has the uncertainty {:.3g}, which is {} {}.", uncertainty->finest,
      uncertainty->half_width, holds ? "within" : "more than",
      claim.is_relative ? fmt::format("{:g}% of it", 100 * claim.limit) : fmt::format("{:g}", claim.limit));
}

void compare_with_data(Check& check, const Ladder& ladder, double data_uncertainty,
                       const std::string& source) {
  const auto uncertainty = uncertainty_for(check, ladder);
  if (!uncertainty) return;
  const double error = uncertainty->finest - check.expected;
  const double together = std::hypot(uncertainty->half_width, data_uncertainty);
  const bool holds = std::abs(error) <= together;
  check.observed = uncertainty->finest;
  check.verdict = holds ? Verdict::pass : Verdict::fail;
  check.reason = fmt::format(
      "The value {:.6g} differs from {:.6g} ({}) by {:+.3g}. The numerical uncertainty {:.3g} and the data's "
      "{:.3g} "
      "come to {:.3g}, which {} that.",
      uncertainty->finest, check.expected, source, error, uncertainty->half_width, data_uncertainty, together,
      holds ? "explains" : "does not explain");
}

}  // namespace nsverify
