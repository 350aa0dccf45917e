#include "harness/judging/judge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "harness/judging/exponential_decay.hpp"
#include "harness/judging/rate_trend.hpp"

namespace nsverify {
namespace {

// A floor bends the rates of the levels whose error is less than this many times its height.
constexpr double reach_of_floor = 20;

// The ladder ends on the floor, and `above` are the levels before that.
Judgement judge_above_floor(std::span<const Sample> above, double floor_error, double expected,
                            const JudgeOptions& options) {
  const std::string floor = fmt::format("the floor of round-off and solver error near {:.0e}", floor_error);
  if (above.size() < 2) {
    return {
        Verdict::inconclusive,
        fmt::format("The errors reach {} at once; coarser levels or a tighter solver would show the order.",
                    floor)};
  }
  Judgement judgement;
  for (auto clear = above; clear.size() > 1; clear = clear.first(clear.size() - 1)) {
    const Judgement of_clear = judge_trend(clear, expected, options);
    if (of_clear.verdict == Verdict::pass) {
      return {Verdict::pass,
              fmt::format("The rates {} reach the expected order {:.3g}, and then the errors meet {}.",
                          last_rates(clear), expected, floor),
              of_clear.fit};
    }
    // A fall below the order may be the floor's work. A low order on the levels before it is not.
    if (clear.size() > 2 || clear.size() == above.size()) judgement = of_clear;
    if (clear.back().error >= reach_of_floor * floor_error) break;
  }
  if (judgement.verdict == Verdict::fail) return judgement;
  return {Verdict::inconclusive,
          fmt::format("The rates {} have not settled when the errors meet {}; add coarser levels, or tighten "
                      "the solver's tolerance.",
                      last_rates(above), floor),
          judgement.fit};
}

// Round-off grows as a condition number does, like h^-2, and scatters by a factor of a few.
bool outgrows_round_off(std::span<const Sample> samples) {
  constexpr double fastest_growth = 2.5;
  constexpr double most_scatter = 25;
  const auto finest = samples.last(3);
  return std::ranges::max(rates_of(finest)) < -fastest_growth &&
         finest[2].error > most_scatter * finest[0].error;
}

Judgement at_round_off(std::span<const Sample> samples) {
  return {
      Verdict::pass,
      fmt::format(
          "The errors are at round-off throughout (at most {:.0e}): the solution lies in the discrete space.",
          std::ranges::max(samples, {}, &Sample::error).error)};
}

// Round-off does not shrink from level to level. Errors that do may merely be in small units. Empty if they
// shrink at first and then meet a floor.
std::optional<Judgement> judge_at_round_off(std::span<const Sample> samples, double expected,
                                            const JudgeOptions& options) {
  constexpr double least_rate = 0.4;
  constexpr double steady = 0.1;
  const auto rates = rates_of(samples);
  if (outgrows_round_off(samples)) {
    return Judgement{
        Verdict::inconclusive,
        fmt::format("The rates {} show that the error grows steadily, and faster than round-off does, though "
                    "it is only {:.0e}; a finer level would show whether that is an instability.",
                    last_rates(samples), samples.back().error),
        {},
        1};
  }
  if (std::min(rates[0], rates[1]) < least_rate) return at_round_off(samples);
  if (std::ranges::min(rates) < least_rate) return std::nullopt;
  const Judgement trend = judge_trend(samples, expected, options);
  if (trend.verdict != Verdict::fail || std::abs(rates.back() - rates.end()[-2]) <= steady) return trend;
  return Judgement{
      Verdict::inconclusive,
      trend.reason + " But the errors are so small that they may be round-off; coarser levels would tell.",
      trend.fit};
}

// Whether an earlier pair came near the order, so that a floor can explain the rest.
bool has_shown_order(std::span<const Sample> samples, double expected, const JudgeOptions& options) {
  return std::ranges::max(rates_of(samples.first(samples.size() - 1))) >= expected - 2 * options.tolerance;
}

}  // namespace

Judgement judge(std::vector<Sample> samples, double expected, JudgeOptions options) {
  std::sort(samples.begin(), samples.end(), [](const Sample& a, const Sample& b) { return a.size > b.size; });
  options.tolerance = std::min(options.tolerance, expected / 2);  // or a stall would pass for a low order
  double largest = 0;
  for (auto& sample : samples) {
    if (!std::isfinite(sample.error) || sample.error < 0) {
      return {Verdict::fail,
              fmt::format("One level has the error {}, so its run has broken down or was misread.",
                          sample.error)};
    }
    largest = std::max(largest, sample.error);
    sample.error = std::max(sample.error, std::max(options.round_off * 1e-9, 1e-300));  // 0 has no logarithm
  }
  if (std::isinf(expected)) return judge_exponential(samples, options);
  if (samples.size() < 3) {
    Judgement too_few{Verdict::inconclusive,
                      fmt::format("An order needs three levels, and this ladder has {}.", samples.size())};
    too_few.halvings = 3 - static_cast<double>(samples.size());
    if (samples.size() == 2 && largest > options.round_off)
      too_few.fit = judge_trend(samples, expected, options).fit;
    return too_few;
  }
  if (largest <= options.round_off) {
    if (const auto judgement = judge_at_round_off(samples, expected, options)) return *judgement;
  }

  // Levels under the floor count for as long as they converge.
  std::size_t usable = samples.size();
  const double last_rate = pair_rate(samples.end()[-2], samples.back());
  const bool may_be_on_floor =
      samples.back().error <= options.possible_floor && has_shown_order(samples, expected, options);
  const bool stalls = may_be_on_floor && last_rate < std::min(1.0, expected) / 2;
  const double floor =
      std::max({options.round_off, options.solver_floor, stalls ? options.possible_floor : 0});
  for (std::size_t i = samples.size() - 1; i > 0 && samples[i].error <= floor; --i) {
    if (pair_rate(samples[i - 1], samples[i]) < expected - options.tolerance) usable = i;
  }
  // The units of our own errors are known, so small ones are round-off even if they shrink at first.
  if (usable == 1 && largest <= options.round_off && options.is_own_ladder) return at_round_off(samples);
  if (usable < samples.size())
    return judge_above_floor(std::span(samples).first(usable), samples.back().error, expected, options);

  Judgement judgement = judge_trend(samples, expected, options);
  if (judgement.verdict != Verdict::fail || !may_be_on_floor) return judgement;
  return {Verdict::inconclusive,
          fmt::format("The rates {} fall away from the order {:.3g} near {:.0e}, where the linear solver's "
                      "error may be the cause; tighten its tolerance, or state that error with --floor.",
                      last_rates(samples), expected, samples.back().error),
          judgement.fit};
}

}  // namespace nsverify
