#include "harness/judging/floor_reading.hpp"

#include <algorithm>
#include <cmath>

#include "harness/judging/ladder_judgement.hpp"
#include "harness/judging/order_check.hpp"
#include "harness/judging/rate_trend.hpp"

namespace nsverify {
namespace {

// As a rule, this share of the error of a fixed h or dt changes along the ladder.
constexpr double share_that_changes = 0.01;
// A floor makes the rates fall by more than this from one pair to the next.
constexpr double steady_rates = 0.05;
// From an error this many times an orthogonal floor, half the expected order shows as a first rate that is
// too low.
constexpr double clear_of_floor = 1.5;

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

Reading by_differences(const Ladder& ladder, const Expectation& expectation,
                       const std::vector<Sample>& estimates) {
  const std::string preamble = fmt::format(
      "With the fixed {}'s error removed by differences of successive levels, ", fixed_one(ladder));
  return {estimates, with_preamble(preamble, judge_on(ladder, estimates, expectation)), true};
}

// Estimates from the differences of the errors to that power, as far as the errors fall.
std::vector<Sample> from_differences_of_powers(const std::vector<Sample>& errors, double order,
                                               double power) {
  std::vector<double> sizes{errors[0].size};
  std::vector<double> differences;
  for (std::size_t i = 1; i < errors.size() && errors[i].error < errors[i - 1].error; ++i) {
    sizes.push_back(errors[i].size);
    differences.push_back(std::pow(errors[i - 1].error, power) - std::pow(errors[i].error, power));
  }
  auto estimates = errors_from_distances(sizes, differences, true, power * order);
  for (Sample& estimate : estimates) estimate.error = std::pow(estimate.error, 1 / power);
  return estimates;
}

// Another code gives only norms: e = |F + C dt^p|. If the floor F is parallel to the other part, the
// differences of e have the order p. If it is orthogonal, those of e^2 have 2 p, and those of e rise from p
// to 2 p as they sink under F. So the squares give a lower bound on p, and the errors themselves an upper
// one.
Reading without_floor_of_norms(const Ladder& ladder, const Expectation& expectation, const Reading& plain) {
  const auto& errors = plain.samples;
  const auto& fit = plain.trend.fit;
  const bool is_steady = fit && fit->order >= 0.5 && fit->uncertainty <= steady_rates;
  if (!fit || is_steady || fit->order < -0.5)
    return plain;  // a floor explains neither steady rates nor growth
  Reading hidden{errors, plain.trend, false, Reading::Flaw::floor_hides_order};
  const auto estimates = from_differences_of_powers(errors, expectation.order, 1);
  if (estimates.size() < 3) return hidden;
  Reading upper = by_differences(ladder, expectation, estimates);
  if (upper.trend.verdict == Verdict::inconclusive) return upper;
  if (upper.trend.verdict == Verdict::fail)
    return is_beyond_floor(upper, errors, expectation.order) ? upper : hidden;

  const Reading lower =
      by_differences(ladder, expectation, from_differences_of_powers(errors, expectation.order, 2));
  const auto [lowest, highest] = std::ranges::minmax(rates_of(estimates));
  const bool is_at_order_throughout =
      errors.front().error >= clear_of_floor * errors.back().error &&
      lowest >= expectation.order - std::min(ladder.tolerance, expectation.order / 2) &&
      highest <= expectation.order + 0.5;
  if (is_at_order_throughout) return upper;
  return lower.trend.verdict == Verdict::pass ? lower : hidden;
}

}  // namespace

std::string fixed_one(const Ladder& ladder) {
  return ladder.path.in_time() ? "mesh" : "time step";
}

Reading without_floor(const Ladder& ladder, const Expectation& expectation, const Reading& plain) {
  if (!ladder.origin().keeps_solutions) return without_floor_of_norms(ladder, expectation, plain);
  const auto estimates = estimated_errors(ladder, expectation.quantity, expectation.order);
  if (estimates.size() < 3) return {plain.samples, plain.trend, false, Reading::Flaw::floor_hides_order};

  // Removing a floor leaves less than there was. If not, the errors themselves are the better evidence.
  const auto errors = samples_of(ladder, expectation.quantity);
  Reading differences = by_differences(ladder, expectation, estimates);
  if (differences.trend.verdict == Verdict::pass) return differences;
  if (plain.trend.verdict == Verdict::inconclusive &&
      estimates.back().error >= errors[estimates.size() - 1].error)
    return plain;
  return allow_for_changing_floor(differences, ladder, expectation, errors);
}

}  // namespace nsverify
