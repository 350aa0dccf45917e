#include "harness/judging/order_check.hpp"

#include <cmath>

#include "harness/judging/order_rules.hpp"

namespace nsverify {
namespace {

// Errors, as shares of the coarsest, that have a table's rates.
std::vector<Sample> errors_with_rates(const Ladder& ladder, const std::string& quantity) {
  std::vector<Sample> samples;
  for (const auto& run : ladder.runs) {
    if (!run.result.values.contains(quantity)) continue;
    if (samples.empty()) samples.push_back({2 * ladder.size_of(run), 1});
    const double size = samples.back().size / 2;
    samples.push_back({size, samples.back().error * std::exp2(-run.result.values.at(quantity))});
  }
  return samples;
}

}  // namespace

std::string breakdown_sentence(const Run& run) {
  return fmt::format("The run at {} {}.{}", level_name(run.settings), run.result.breakdown,
                     run.result.cause == BreakdownCause::machine
                         ? " That is a fault of the machine, and says nothing about the scheme."
                         : "");
}

std::vector<Sample> samples_of(const Ladder& ladder, const std::string& quantity) {
  if (ladder.rates_only) return errors_with_rates(ladder, quantity);
  std::vector<Sample> samples;
  for (const auto& run : ladder.runs) {
    const auto value = run.result.values.find(quantity);
    if (value != run.result.values.end()) samples.push_back({ladder.size_of(run), value->second});
  }
  return samples;
}

Check check_order(const Ladder& ladder, const Expectation& expectation, const FollowUp& follow_up) {
  const OrderEvidence evidence{ladder, expectation, follow_up, best_reading(ladder, expectation)};
  const Decision decision = decide_order(evidence);
  const Reading& reading = evidence.reading;
  const std::optional<Fit> fit = decision.basis != nullptr ? decision.basis->fit : reading.trend.fit;
  return {.quantity = expectation.quantity,
          .expected = expectation.order,
          .observed = fit ? std::optional(fit->order) : std::nullopt,
          .verdict = decision.verdict,
          .reason = decision.reason,
          .samples = decision.basis != nullptr ? decision.basis->samples : reading.samples,
          .from_differences =
              decision.basis != nullptr ? decision.basis->from_differences : reading.from_differences,
          .fit = fit,
          .halvings = decision.halvings,
          .diagnosis = decision.verdict == Verdict::pass ? "" : follow_up.diagnosis,
          .hidden_by_floor = decision.hidden_by_floor,
          .from_further_runs = decision.from_further_runs};
}

Check check_order(const Ladder& ladder, const Expectation& expectation) {
  return check_order(ladder, expectation, {});
}

}  // namespace nsverify
