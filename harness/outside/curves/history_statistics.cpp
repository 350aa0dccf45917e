#include "harness/outside/curves/history_statistics.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "harness/support/text.hpp"

namespace nsverify {
namespace {

constexpr std::size_t fewest_samples = 4;
constexpr std::size_t fewest_periods = 3;
constexpr std::size_t slices_without_periods = 40;

// Within the window, a history may drift by this share of its size, which then counts as uncertainty.
constexpr double settled = 1e-3;

// Periods whose lengths scatter by more than this share of their mean have no one frequency.
constexpr double irregular = 0.15;

// Student's t at 97.5% for 2 to 8 batches.
constexpr std::array student{12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365};

// A period, a slice of a history without periods, or several of them together.
struct Stretch {
  double start = 0;
  double end = 0;
  double integral = 0;
  double lowest = HUGE_VAL;
  double highest = -HUGE_VAL;
  std::size_t periods = 0;

  double value_of(Statistic statistic) const {
    // They stand in the order of `Statistic`.
    return std::array{integral / (end - start), highest, lowest, (highest - lowest) / 2,
                      static_cast<double>(periods) / (end - start)}
        .at(static_cast<std::size_t>(statistic));
  }
};
using Stretches = std::span<const Stretch>;

Stretch joined(Stretches parts) {
  Stretch whole{parts.front().start, parts.back().end};
  for (const Stretch& part : parts) {
    whole.integral += part.integral;
    whole.lowest = std::min(whole.lowest, part.lowest);
    whole.highest = std::max(whole.highest, part.highest);
    whole.periods += part.periods;
  }
  return whole;
}

struct Scatter {
  double mean = 0;
  double deviation = 0;
};

Scatter scatter_of(std::span<const double> values) {
  const auto count = static_cast<double>(values.size());
  Scatter scatter;
  for (const double value : values) scatter.mean += value / count;
  for (const double value : values)
    scatter.deviation += std::pow(value - scatter.mean, 2) / std::max(count - 1, 1.0);
  scatter.deviation = std::sqrt(scatter.deviation);
  return scatter;
}

// The vertex of the parabola through a sample that is an extreme and its neighbours.
double peak_at(const Profile& history, std::size_t i) {
  const auto& [name, t, f] = history;
  if (i == 0 || i + 1 == t.size()) return f[i];
  const double before = (f[i] - f[i - 1]) / (t[i] - t[i - 1]);
  const double after = (f[i + 1] - f[i]) / (t[i + 1] - t[i]);
  if (before * after > 0 || before == after) return f[i];
  const double curvature = (after - before) / (t[i + 1] - t[i - 1]);
  const double slope = before + curvature * (t[i] - t[i - 1]);
  return f[i] - slope * slope / (4 * curvature);
}

// It integrates by the trapezoidal rule.
Stretch stretch_between(const Profile& history, double start, double end, bool is_period) {
  const auto& [name, t, f] = history;
  Stretch stretch{.start = start, .end = end, .periods = is_period ? 1U : 0U};
  for (std::size_t i = std::ranges::upper_bound(t, start) - t.begin(); i < t.size() && t[i - 1] < end; ++i) {
    const auto at = [&, &t = t, &f = f](double time) {
      return std::lerp(f[i - 1], f[i], (time - t[i - 1]) / (t[i] - t[i - 1]));
    };
    const double left = std::max(start, t[i - 1]);
    const double right = std::min(end, t[i]);
    stretch.integral += (right - left) * (at(left) + at(right)) / 2;
    const double last = is_period && right == t[i] ? peak_at(history, i) : at(right);
    stretch.lowest = std::min({stretch.lowest, at(left), last});
    stretch.highest = std::max({stretch.highest, at(left), last});
  }
  return stretch;
}

// The times at which the history rises through the mean of its samples from `typical` on. It must swing past
// a third of their deviation on both sides, so that noise makes no crossing.
std::vector<double> upward_crossings(const Profile& history, std::size_t first, std::size_t typical) {
  const auto& [name, t, f] = history;
  const auto [level, deviation] = scatter_of(std::span(f).subspan(typical));
  std::vector<double> crossings;
  double candidate = 0;
  bool is_below = false;
  for (std::size_t i = first; i < t.size(); ++i) {
    if (is_below && f[i - 1] < level && f[i] >= level)
      candidate = std::lerp(t[i - 1], t[i], (level - f[i - 1]) / (f[i] - f[i - 1]));
    if (is_below && f[i] > level + deviation / 3) crossings.push_back(candidate);
    is_below = f[i] < level - deviation / 3 || (is_below && f[i] <= level + deviation / 3);
  }
  return crossings;
}

// The scatter of the later periods' lengths over their mean, if each has so many crossings.
double irregularity(const std::vector<double>& crossings, std::size_t stride) {
  std::vector<double> lengths;
  for (std::size_t i = crossings.size() / 2; i + stride < crossings.size(); ++i)
    lengths.push_back(crossings[i + stride] - crossings[i]);
  const Scatter scatter = scatter_of(lengths);
  return lengths.size() < 2 ? HUGE_VAL : scatter.deviation / scatter.mean;
}

// A strong harmonic crosses the mean several times in a period, at uneven intervals that repeat.
std::size_t crossings_in_a_period(const std::vector<double>& crossings) {
  constexpr double uneven = 0.02;
  const double alone = irregularity(crossings, 1);
  for (const std::size_t stride : {2, 3, 4}) {
    if (alone > uneven && irregularity(crossings, stride) < std::min(alone / 20, uneven)) return stride;
  }
  return 1;
}

// There are none if the oscillation ends long before the history does.
std::vector<Stretch> periods_in(const Profile& history, std::size_t first, std::size_t typical) {
  const std::vector<double> crossings = upward_crossings(history, first, typical);
  if (crossings.size() < 2) return {};
  const std::size_t stride = crossings_in_a_period(crossings);
  std::vector<Stretch> periods;
  double longest = 0;
  for (std::size_t i = (crossings.size() - 1) % stride; i + stride < crossings.size(); i += stride) {
    periods.push_back(stretch_between(history, crossings[i], crossings[i + stride], true));
    longest = std::max(longest, crossings[i + stride] - crossings[i]);
  }
  return history.stations.back() - crossings.back() > 3 * longest ? std::vector<Stretch>{} : periods;
}

std::vector<Stretch> slices_of(const Profile& history, double start) {
  const auto edge = [&](std::size_t i) {
    return std::lerp(start, history.stations.back(), 1.0 * i / slices_without_periods);
  };
  std::vector<Stretch> slices;
  for (std::size_t i = 0; i < slices_without_periods; ++i)
    slices.push_back(stretch_between(history, edge(i), edge(i + 1), false));
  return slices;
}

// White's marginal standard error rule (1997): the start after which the mean of the rest is surest. At least
// a quarter stays.
std::size_t end_of_the_start(Stretches parts, Statistic statistic) {
  const std::size_t fewest = std::max(fewest_periods, parts.size() / 4);
  std::size_t best = 0;
  double least = HUGE_VAL;
  double sum = 0;
  double squares = 0;
  for (std::size_t count = 1; count <= parts.size(); ++count) {
    const double value = parts[parts.size() - count].value_of(statistic) - parts.back().value_of(statistic);
    sum += value;
    squares += value * value;
    const auto n = static_cast<double>(count);
    if (const double measure = (squares - sum * sum / n) / (n * n); count >= fewest && measure <= least) {
      least = measure;
      best = parts.size() - count;
    }
  }
  return best;
}

std::vector<double> values_of_batches(Stretches parts, Statistic statistic) {
  const std::size_t batches = std::min(parts.size(), student.size() + 1);
  std::vector<double> values;
  for (std::size_t i = 0; i < batches; ++i) {
    const std::size_t first = i * parts.size() / batches;
    values.push_back(
        joined(parts.subspan(first, (i + 1) * parts.size() / batches - first)).value_of(statistic));
  }
  return values;
}

// The change from the first batch to the last, if all of the first half lie on one side of all of the second.
double drift_of(std::span<const double> batches) {
  if (batches.size() < 2) return 0;
  const auto early = std::ranges::minmax(batches.first(batches.size() / 2));
  const auto late = std::ranges::minmax(batches.last(batches.size() / 2));
  return early.max < late.min || late.max < early.min ? std::abs(batches.back() - batches.front()) : 0;
}

std::string doubt_on_frequency(Stretches window) {
  if (window[0].periods == 0) return "does not oscillate through three whole periods, so it has no frequency";
  std::vector<double> lengths;
  for (const Stretch& period : window) lengths.push_back(period.end - period.start);
  const auto [mean, deviation] = scatter_of(lengths);
  if (deviation <= irregular * mean) return "";
  return fmt::format("has no one frequency: the lengths of its periods scatter by {:.0f}%",
                     100 * deviation / mean);
}

}  // namespace

SampledValue statistic_of(const Profile& history, Statistic statistic, std::optional<double> from) {
  const std::vector<double>& times = history.stations;
  const double start = std::max(times.front(), from.value_or(times.front()));
  const std::size_t first = std::ranges::lower_bound(times, start) - times.begin();
  if (times.size() - first < fewest_samples)
    refuse("it ends at t = {}, and has fewer than {} samples from t = {} on", times.back(), fewest_samples,
           start);
  const std::size_t later_half = std::ranges::lower_bound(times, (start + times.back()) / 2) - times.begin();
  std::vector<Stretch> parts = periods_in(history, first, from ? first : later_half);
  if (parts.size() < (from ? 1 : fewest_periods)) parts = slices_of(history, start);
  Stretches window = parts;
  if (!from) {
    window = window.subspan(
        std::max({end_of_the_start(parts, Statistic::mean), end_of_the_start(parts, Statistic::amplitude),
                  end_of_the_start(parts, Statistic::frequency)}));
  }

  const Stretch whole = joined(window);
  const bool is_periodic = whole.periods > 0;
  SampledValue result{
      .value = whole.value_of(statistic),
      .window = fmt::format("{} from t = {:.6g} to {:.6g}",
                            is_periodic ? counted(whole.periods, "whole period") : "the samples", whole.start,
                            whole.end)};
  if (statistic == Statistic::frequency) result.doubt = doubt_on_frequency(window);
  // Over a stated window without periods, as of one pulse, the statistic is no sample of anything.
  if (from && !is_periodic) return result;

  const std::vector<double> batches = values_of_batches(window, statistic);
  const double drift = is_periodic ? drift_of(batches) : whole.highest - whole.lowest;
  const double scatter = scatter_of(batches).deviation / std::sqrt(batches.size());
  result.uncertainty = std::max(drift, batches.size() < 2 ? 0 : student.at(batches.size() - 2) * scatter);
  const double size = is_periodic && (statistic == Statistic::frequency || statistic == Statistic::amplitude)
                          ? result.value
                          : std::max(std::abs(whole.lowest), std::abs(whole.highest));
  if (!from && result.doubt.empty() && drift > settled * size)
    result.doubt = fmt::format(
        "has not settled: over {} it still moves by {:.2g}. Run longer, or state the window with --from",
        result.window, drift);
  return result;
}

}  // namespace nsverify
