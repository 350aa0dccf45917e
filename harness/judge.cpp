#include "harness/judge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "harness/text.hpp"

namespace nsverify {
namespace {

// Pairs whose rates are this near the last one form the asymptotic window.
constexpr double window_width = 0.1;
// Changes of the rate up to this size count as standing still.
constexpr double jitter = 0.03;
// A change of the rate beyond this size is a jump, and no trend to extrapolate.
constexpr double jump = 0.5;

class RateTrend {
 public:
  RateTrend(std::span<const Sample> samples, double expected, const JudgeOptions& options)
      : samples_(samples), expected_(expected), enough_(expected - options.tolerance), options_(options) {
    for (std::size_t i = 1; i < samples.size(); ++i) rates_.push_back(pair_rate(samples[i - 1], samples[i]));
  }

  Fit fit() const {
    std::size_t pairs = 1;
    const auto like_the_last = [&](double other) {
      return std::abs(other - rate(0)) <= window_width && (other >= enough_) == (rate(0) >= enough_);
    };
    while (pairs < rates_.size() && like_the_last(rate(pairs))) ++pairs;
    const auto window = samples_.last(pairs + 1);
    const Slope slope = fit_slope(window);
    const double uncertainty = pairs == 1 && rates_.size() > 1 ? std::abs(change(0)) : slope.standard_error;
    return {slope.value, uncertainty, window.front().size, window.back().size};
  }

  // Needs two rates.
  Judgement judge() const {
    if (samples_.back().error > samples_.front().error) {
      return say(Verdict::fail, fmt::format("show that the error grows, from {:.2e} to {:.2e}",
                                            samples_.front().error, samples_.back().error));
    }
    if (erratic()) return say(Verdict::inconclusive, "are erratic; finer levels would show a trend");
    if (rate(0) >= enough_) return change(0) >= 0 ? risen_to_order() : falling_above_order();
    return change(0) > 0 ? rising_below_order() : falling_below_order();
  }

  std::string listed() const {
    Strings shown;
    for (std::size_t back = std::min<std::size_t>(rates_.size(), 4); back-- > 0;) {
      shown.push_back(fmt::format("{:.2f}", rate(back)));
    }
    return join(shown, ", ");
  }

 private:
  // Counted back from the finest pair.
  double rate(std::size_t back) const { return rates_[rates_.size() - 1 - back]; }
  double change(std::size_t back) const { return rate(back) - rate(back + 1); }
  bool has_three_rates() const { return rates_.size() > 2; }

  // The change per halving of the size, so that close levels do not seem to have settled.
  double drift(std::size_t back) const {
    const std::size_t finest = samples_.size() - 1 - back;
    return change(back) / (std::log2(samples_[finest - 2].size / samples_[finest].size) / 2);
  }

  // By how much each drift exceeds the one before; empty unless the last two go the same way.
  std::optional<double> drift_ratio() const {
    if (!has_three_rates() || drift(0) * drift(1) <= 0) return std::nullopt;
    return drift(0) / drift(1);
  }

  bool erratic() const {
    if (!has_three_rates() || change(0) * change(1) > 0) return false;
    if (std::min(std::abs(change(0)), std::abs(change(1))) <= 2 * options_.tolerance) return false;
    return std::min({rate(0), rate(1), rate(2)}) < enough_;
  }

  Judgement say(Verdict verdict, const std::string& what_the_rates_do) const {
    return {verdict, fmt::format("The rates {} {}.", listed(), what_the_rates_do), fit()};
  }

  Judgement pass() const {
    const bool higher = rate(0) > expected_ + options_.tolerance;
    return say(Verdict::pass, fmt::format("{} the expected order {:.3g}",
                                          higher ? "are higher than" : "settle at", expected_));
  }

  Judgement risen_to_order() const {
    // Terms of opposite sign make a low order's rates shoot up just before they cancel.
    const bool accelerating = drift_ratio().value_or(0) > 1 && change(0) > options_.tolerance;
    if (rate(1) < enough_ && (change(0) > jump || accelerating)) {
      return say(
          Verdict::inconclusive,
          fmt::format(
              "reach the order {:.3g} only by a jump on the last pair; one more level would confirm it",
              expected_));
    }
    return pass();
  }

  Judgement falling_above_order() const {
    // A fall that slows is followed for one more halving, and one that gathers speed for two.
    const double ratio = std::clamp(drift_ratio().value_or(0), 0.5, 2.0);
    const double fall = std::min(-drift(0), jump) * (ratio > 1 ? ratio + ratio * ratio : ratio);
    const double ahead = rate(0) - std::min(fall, 2 * jump);
    // A fall that ends on the order itself is a faster term dying out.
    const bool landed = ratio <= 1 && rate(0) >= expected_ - jitter;
    if (ahead >= enough_ || landed) return pass();
    return say(
        Verdict::inconclusive,
        fmt::format("are {} the order {:.3g} but falling away; {} would show where they go",
                    rate(0) > expected_ + options_.tolerance ? "above" : "near", expected_, level_after(1)));
  }

  Judgement rising_below_order() const {
    // The highest limit that the rises can add up to, if they shrink geometrically.
    const double ratio = std::clamp(drift_ratio().value_or(5.0 / 6), 0.5, 0.9);
    const double limit = rate(0) + drift(0) * ratio / (1 - ratio);
    if (limit < enough_ - jitter) return settled_below();
    // At the edge of the tolerance the trend decides, as it does for falling rates.
    if (rate(0) >= enough_ - jitter && rate(0) + drift(0) / 2 >= enough_ + jitter && change(0) <= jump) {
      return say(
          Verdict::pass,
          fmt::format("are at the edge of the tolerance and closing in on the order {:.3g}", expected_));
    }
    if (change(0) <= jitter && limit < enough_) return borderline();
    const double shortfall = expected_ - rate(0);
    const double shrink = std::clamp(shortfall / (shortfall + drift(0)), 0.5, 0.9);
    const double halvings = std::ceil(std::log(options_.tolerance / shortfall) / std::log(shrink));
    return say(Verdict::inconclusive,
               fmt::format("are below the order {:.3g} and still rising; {} would settle it", expected_,
                           level_after(std::max(1.0, halvings))));
  }

  Judgement falling_below_order() const {
    if (rate(1) < enough_ && change(0) >= -jitter) {
      return rate(0) < enough_ - jitter ? settled_below() : borderline();
    }
    // One low rate after a peak may be the far side of a cancellation.
    const bool after_peak = rate(1) > expected_ + jump && !(has_three_rates() && change(1) < jump);
    // A drop on the last pair alone must be deep; without a settled pair before it, a stall.
    const double deep = has_three_rates() ? enough_ - std::max(jump, expected_ / 4) : expected_ / 4;
    const double failing = rate(1) < enough_ ? enough_ - options_.tolerance : deep;
    if (after_peak || rate(0) >= failing) {
      return say(Verdict::inconclusive,
                 fmt::format("have just dropped below the order {:.3g}; {} would show whether "
                             "they stay there",
                             expected_, level_after(1)));
    }
    if (rate(0) < std::min(jump, expected_ / 2)) {
      return say(Verdict::fail, fmt::format("tend to order 0, not {:.3g}: the error stalls near {:.1e}",
                                            expected_, samples_.back().error));
    }
    return say(Verdict::fail, fmt::format("fall below the expected order {:.3g}, towards {:.3g} or less",
                                          expected_, std::floor(2 * rate(0) + window_width) / 2));
  }

  Judgement settled_below() const {
    return say(Verdict::fail,
               fmt::format("settle near {:.2f}, below the expected order {:.3g}", rate(0), expected_));
  }

  Judgement borderline() const {
    return say(Verdict::inconclusive,
               fmt::format("lie at the edge of the tolerance on the order {:.3g}; {} may "
                           "settle it",
                           expected_, level_after(1)));
  }

  std::string level_after(double halvings) const {
    const double size = samples_.back().size / std::exp2(halvings);
    return "refining to " +
           (options_.name_level ? options_.name_level(size) : fmt::format("size {:.2g}", size));
  }

  std::span<const Sample> samples_;
  double expected_;
  double enough_;
  const JudgeOptions& options_;
  std::vector<double> rates_;
};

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
  const RateTrend trend(above, expected, options);
  Judgement judgement{Verdict::inconclusive, "", trend.fit()};
  if (above.size() > 2) {
    judgement = trend.judge();
  } else if (judgement.fit->order >= expected - options.tolerance) {
    judgement.verdict = Verdict::pass;
  }
  if (judgement.verdict == Verdict::pass) {
    judgement.reason =
        fmt::format("The rates {} reach the expected order {:.3g}, and then the errors meet {}.",
                    trend.listed(), expected, floor);
  } else if (judgement.verdict == Verdict::inconclusive) {
    judgement.reason =
        fmt::format("The rates {} have not settled when the errors meet {}; more levels above it would tell.",
                    trend.listed(), floor);
  }
  return judgement;
}

}  // namespace

Judgement judge(std::vector<Sample> samples, double expected, const JudgeOptions& options) {
  std::sort(samples.begin(), samples.end(), [](const Sample& a, const Sample& b) { return a.size > b.size; });
  double largest = 0;
  for (auto& sample : samples) {
    if (!std::isfinite(sample.error) || sample.error < 0) {
      return {Verdict::fail, fmt::format("The ladder holds the error {}.", sample.error)};
    }
    largest = std::max(largest, sample.error);
    sample.error = std::max(sample.error, std::max(options.round_off * 1e-9, 1e-300));  // 0 has no logarithm
  }
  if (samples.size() < 3) {
    Judgement too_few{Verdict::inconclusive,
                      fmt::format("An order needs three levels, and this ladder has {}.", samples.size())};
    if (samples.size() == 2 && largest > options.round_off)
      too_few.fit = RateTrend(samples, expected, options).fit();
    return too_few;
  }
  const auto converges_at = [&](std::size_t level) {
    return pair_rate(samples[level - 1], samples[level]) >= expected - options.tolerance;
  };
  if (largest <= options.round_off && !(converges_at(1) && converges_at(2))) {
    return {Verdict::pass,
            fmt::format("The errors are at round-off throughout (at most {:.0e}): the solution lies in "
                        "the discrete space.",
                        largest)};
  }

  // Levels under the floor count for as long as they converge.
  std::size_t usable = samples.size();
  for (std::size_t i = samples.size() - 1;
       i > 0 && samples[i].error <= std::max(options.round_off, options.solver_floor); --i) {
    if (!converges_at(i)) usable = i;
  }
  if (usable == samples.size()) return RateTrend(samples, expected, options).judge();
  return judge_above_floor(std::span(samples).first(usable), samples.back().error, expected, options);
}

}  // namespace nsverify
