#include "harness/judging/floor_removal.hpp"

#include <algorithm>
#include <cmath>

#include "harness/judging/ladder_judgement.hpp"
#include "harness/judging/order_check.hpp"
#include "harness/judging/rate_trend.hpp"

namespace nsverify {
namespace {

// A floor that moves the finest error by less than this share moves its rate by less than the tolerance.
constexpr double harmless_floor = 0.05;
// Of a fixed h's or dt's error, the share that changes along the ladder, as a rule.
constexpr double share_that_changes = 0.01;

std::string fixed_one(const Ladder& ladder) {
  return ladder.path.in_time() ? "mesh" : "time step";
}

// Whether differences show a steady low order, and already on levels whose errors are well above the floor.
// Size alone does not tell: a mesh's layer in time gives differences as large as the floor itself.
bool is_beyond_floor(const Check& check, const std::vector<Sample>& errors) {
  const auto is_large = [&](const Sample& level) { return level.error > 2 * errors.back().error; };
  const auto large = static_cast<std::size_t>(std::ranges::find_if_not(errors, is_large) - errors.begin());
  if (large == 0 || !check.fit || check.fit->order < 0.5 || check.fit->uncertainty > default_tolerance)
    return false;
  const auto rates =
      rates_of(std::span(check.samples).first(std::clamp<std::size_t>(large, 2, check.samples.size())));
  return rates.back() < (check.fit->order + check.expected) / 2;
}

// The fixed parameter's error changes a little from level to level, as when its stiff modes become
// resolved. That is a floor under the differences, which are the check's samples.
void allow_for_changing_floor(Check& check, const Ladder& ladder, const std::vector<Sample>& errors) {
  const double disturbance = share_that_changes * errors.back().error;
  const Judgement above = judge_on(ladder, check.samples, check, disturbance);
  if (above.verdict == Verdict::pass && above.fit) {
    adopt(check, above);
    const auto last = std::ranges::find(check.samples, above.fit->finest_size, &Sample::size);
    check.reason = fmt::format(
        "With the fixed {}'s error removed by differences of successive levels, the rates {} reach the "
        "expected order {:.3g} until the differences are too small beside that error.",
        fixed_one(ladder), last_rates({check.samples.begin(), last + 1}), check.expected);
    return;
  }
  check.hidden_by_floor = check.verdict == Verdict::fail
                              ? above.verdict != Verdict::fail || !is_beyond_floor(check, errors)
                              : check.samples.back().error < disturbance;
  if (!check.hidden_by_floor) return;
  check.withdraw(fmt::format(
      "The fixed {0}'s error is so large that it also disturbs the differences of successive levels; "
      "a finer {0} would show the order.",
      fixed_one(ladder)));
}

}  // namespace

std::vector<Sample> estimated_errors(const Ladder& ladder, const std::string& quantity, double order) {
  std::vector<double> sizes;
  for (const auto& run : ladder.runs) sizes.push_back(ladder.size_of(run));
  if (ladder.extra_level) sizes.push_back(ladder.size_of(*ladder.extra_level));
  std::vector<double> distances;
  for (const auto& difference : ladder.differences) {
    if (!difference.contains(quantity)) break;
    distances.push_back(difference.at(quantity));
  }
  return errors_from_distances(sizes, distances, ladder.path.in_time(), order);
}

bool has_floor(const Ladder& ladder, const std::string& quantity) {
  if (!ladder.runs.back().result.values.contains(quantity)) return false;
  if (!ladder.floor_probe || !ladder.floor_probe->result.values.contains(quantity))
    return true;  // it cannot be ruled out
  const double error = ladder.runs.back().result.values.at(quantity);
  return std::abs(ladder.floor_probe->result.values.at(quantity) - error) > harmless_floor * error;
}

void retry_without_floor(Check& check, const Ladder& ladder) {
  const std::string fixed = fixed_one(ladder);
  // Another code's solutions cannot be subtracted. But a floor makes rates fall, so steady ones are not its
  // work.
  if (!ladder.origin().keeps_solutions && check.fit && check.fit->order >= 0.5 &&
      check.fit->uncertainty <= harmless_floor)
    return;
  const auto estimates = estimated_errors(ladder, check.quantity, check.expected);
  if (estimates.size() < 3) {
    check.withdraw(
        fmt::format("The fixed {0}'s error is a floor that hides the order; a finer {0} would lower it{1}.",
                    fixed, !ladder.origin().keeps_solutions ? "" : ", or a fourth level remove it"));
    return;
  }
  // Removing a floor leaves less than there was. If not, the errors themselves are the better evidence.
  const auto errors = samples_of(ladder, check.quantity);
  const Judgement of_estimates = judge_on(ladder, estimates, check);
  if (check.verdict == Verdict::inconclusive && of_estimates.verdict != Verdict::pass &&
      estimates.back().error >= errors[estimates.size() - 1].error)
    return;
  check.samples = estimates;
  check.from_differences = true;
  adopt(check, of_estimates,
        fmt::format("With the fixed {}'s error removed by differences of successive levels, ", fixed));
  if (check.verdict != Verdict::pass) allow_for_changing_floor(check, ladder, errors);
}

}  // namespace nsverify
