#include "harness/judging/floor_reading.hpp"

#include <algorithm>
#include <cmath>

#include "harness/judging/ladder_judgement.hpp"
#include "harness/judging/order_check.hpp"
#include "harness/judging/rate_trend.hpp"

namespace nsverify {
namespace {

// Of a fixed h's or dt's error, the share that changes along the ladder, as a rule.
constexpr double share_that_changes = 0.01;
// A floor makes the rates fall by more than this from one pair to the next.
constexpr double steady_rates = 0.05;

// Whether differences show a steady low order, and already on levels whose errors are well above the floor.
// Size alone does not tell: a mesh's layer in time gives differences as large as the floor itself.
bool is_beyond_floor(const Reading& differences, const std::vector<Sample>& errors, double expected) {
  const auto is_large = [&](const Sample& level) { return level.error > 2 * errors.back().error; };
  const auto large = static_cast<std::size_t>(std::ranges::find_if_not(errors, is_large) - errors.begin());
  const auto& fit = differences.trend.fit;
  if (large == 0 || !fit || fit->order < 0.5 || fit->uncertainty > default_tolerance) return false;
  const std::span samples(differences.samples);
  const auto rates = rates_of(samples.first(std::clamp<std::size_t>(large, 2, samples.size())));
  return rates.back() < (fit->order + expected) / 2;
}

// The fixed parameter's error changes a little from level to level, as when its stiff modes become
// resolved. That is a floor under the differences.
Reading allow_for_changing_floor(Reading differences, const Ladder& ladder, const Expectation& expectation,
                                 const std::vector<Sample>& errors) {
  const double disturbance = share_that_changes * errors.back().error;
  const Judgement above = judge_on(ladder, differences.samples, expectation, disturbance);
  if (above.verdict == Verdict::pass && above.fit) {
    const auto last = std::ranges::find(differences.samples, above.fit->finest_size, &Sample::size);
    differences.trend = above;
    differences.trend.reason = fmt::format(
        "With the fixed {}'s error removed by differences of successive levels, the rates {} reach the "
        "expected order {:.3g} until the differences are too small beside that error.",
        fixed_one(ladder), last_rates({differences.samples.begin(), last + 1}), expectation.order);
    return differences;
  }
  const bool is_disturbed =
      differences.trend.verdict == Verdict::fail
          ? above.verdict != Verdict::fail || !is_beyond_floor(differences, errors, expectation.order)
          : differences.samples.back().error < disturbance;
  if (is_disturbed) differences.flaw = Reading::Flaw::floor_disturbs_differences;
  return differences;
}

}  // namespace

std::string fixed_one(const Ladder& ladder) {
  return ladder.path.in_time() ? "mesh" : "time step";
}

Reading without_floor(const Ladder& ladder, const Expectation& expectation, const Reading& plain) {
  // Another code's solutions cannot be subtracted. But steady rates are not a floor's work.
  const auto& fit = plain.trend.fit;
  if (!ladder.origin().keeps_solutions && fit && fit->order >= 0.5 && fit->uncertainty <= steady_rates)
    return plain;
  const auto estimates = estimated_errors(ladder, expectation.quantity, expectation.order);
  if (estimates.size() < 3) return {plain.samples, plain.trend, false, Reading::Flaw::floor_hides_order};

  // Removing a floor leaves less than there was. If not, the errors themselves are the better evidence.
  const auto errors = samples_of(ladder, expectation.quantity);
  const Judgement trend = judge_on(ladder, estimates, expectation);
  if (plain.trend.verdict == Verdict::inconclusive && trend.verdict != Verdict::pass &&
      estimates.back().error >= errors[estimates.size() - 1].error)
    return plain;
  const Reading differences{
      estimates,
      with_preamble(fmt::format("With the fixed {}'s error removed by differences of successive levels, ",
                                fixed_one(ladder)),
                    trend),
      true};
  return trend.verdict == Verdict::pass ? differences
                                        : allow_for_changing_floor(differences, ladder, expectation, errors);
}

}  // namespace nsverify
