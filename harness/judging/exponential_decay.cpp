#include "harness/judging/exponential_decay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace nsverify {
namespace {

constexpr std::size_t least_levels = 4;
constexpr double reach_of_a_floor = 20;
// The change of the decay from the first half of the levels to the second, as a share of the change that a
// power of n would show.
constexpr double most_slowing_for_a_pass = 0.4;
constexpr double least_slowing_for_a_fail = 0.85;
// Below this, the errors have hardly moved.
constexpr double least_gain = 10;

// Without the levels that lie on a floor, if they are small enough for one and have stopped falling.
std::span<const Sample> above_the_floor(std::span<const Sample> samples, const JudgeOptions& options) {
  const auto lowest = std::ranges::min_element(samples, {}, &Sample::error);
  const double floor = std::max({options.round_off, options.solver_floor, options.possible_floor});
  const bool still_falls =
      decay_between(samples.end()[-2], samples.back()) > decay_between(samples.front(), samples.back()) / 2;
  if (samples.back().error > floor || (still_falls && lowest + 1 == samples.end())) return samples;
  const auto is_clear = [&](const Sample& sample) { return sample.error > reach_of_a_floor * lowest->error; };
  return {samples.begin(), std::ranges::find_if_not(samples, is_clear)};
}

double decay_of_a_power(const Sample& coarse, const Sample& fine) {
  return decay_between({coarse.size, coarse.size}, {fine.size, fine.size});
}

}  // namespace

double decay_between(const Sample& coarse, const Sample& fine) {
  return std::log(coarse.error / fine.error) / (1 / fine.size - 1 / coarse.size);
}

Judgement judge_exponential(std::span<const Sample> samples, const JudgeOptions& options) {
  const auto clear = samples.size() < 2 ? samples : above_the_floor(samples, options);
  const std::string floor =
      clear.size() < samples.size() ? fmt::format(" above the floor near {:.0e}", samples.back().error) : "";
  if (clear.size() < least_levels) {
    return {
        Verdict::inconclusive,
        fmt::format("Exponential decay needs four levels{}, and this ladder has {}.", floor, clear.size())};
  }

  // Each half spans an even number of levels, since odd and even degrees often gain differently.
  const std::size_t half = std::max<std::size_t>((clear.size() - 1) / 4 * 2, 2);
  const std::size_t start = clear.size() - std::min(clear.size(), 2 * half + 1);
  const Sample& middle = clear[clear.size() - 1 - half];
  const double early = decay_between(clear[start], clear[start + half]);
  const double late = decay_between(middle, clear.back());
  const double slowing =
      std::log(early / late) /
      std::log(decay_of_a_power(clear[start], clear[start + half]) / decay_of_a_power(middle, clear.back()));
  const Fit fit{late, std::abs(early - late), middle.size, clear.back().size};
  const std::string trend =
      fmt::format("The errors{} fall by a factor of {:.3g} for each degree, and then of {:.3g}", floor,
                  std::exp(early), std::exp(late));

  const bool has_gained = clear.front().error > least_gain * clear.back().error;
  if (early > 0 && late > 0 && slowing <= most_slowing_for_a_pass && has_gained)
    return {Verdict::pass, trend + ", which is exponential: algebraic decay would slow down more.", fit};
  if (!floor.empty() || samples.back().error <= options.possible_floor)
    return {Verdict::inconclusive,
            trend + "; the linear solver's error may be the cause, so tighten its tolerance.", fit};
  if (late <= 0 && early > 0) return {Verdict::fail, trend + ": they have stopped falling.", fit};
  if (clear.size() > least_levels && (slowing >= least_slowing_for_a_fail || (late <= 0 && !has_gained)))
    return {Verdict::fail, trend + ", which is only algebraic decay.", fit};
  return {Verdict::inconclusive, trend + "; higher degrees would tell whether that is exponential.", fit};
}

}  // namespace nsverify
