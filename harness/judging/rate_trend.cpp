#include "harness/judging/rate_trend.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "harness/judging/error_model.hpp"
#include "harness/support/text.hpp"

namespace nsverify {
namespace {

// The chances of the expected order from which a ladder passes, and under which it fails.
constexpr double likely = 0.7;
constexpr double as_likely_as_not = 0.45;
constexpr double unlikely = 0.06;
// Rates this near each other count as the same.
constexpr double jitter = 0.03;
// A change of the rate beyond this size is no trend.
constexpr double jump = 0.5;
// No method in common use has a higher order.
constexpr double highest_usual_order = 12;

// These decide no verdict.
constexpr double window_width = 0.1;
constexpr double most_halvings = 4;

class RateTrend {
 public:
  RateTrend(std::span<const Sample> samples, double expected, const JudgeOptions& options)
      : samples_(samples),
        expected_(expected),
        enough_(expected - options.tolerance),
        options_(options),
        rates_(rates_of(samples)) {}

  Judgement judge() const {
    if (rates_.size() == 1) return {rate(0) >= enough_ ? Verdict::pass : Verdict::inconclusive, "", fit()};
    if (samples_.back().error > 1.1 * samples_.front().error && rate(0) < enough_ / 4) {
      return say(Verdict::fail, fmt::format("show that the error grows, from {:.2e} to {:.2e}",
                                            samples_.front().error, samples_.back().error));
    }
    if (is_absurd())
      return misread(
          fmt::format("are higher than any method has, and far above the order {:.3g}", expected_));
    if (runs_away())
      return misread(fmt::format("are far above the order {:.3g} and do not settle", expected_));
    // A verdict needs both the model and the plain rates on its side.
    const double chance = chance_of_order(samples_, expected_, options_.tolerance);
    if (chance > least_chance_to_pass() && has_reached_order() && !has_jumped_to_order() && !is_erratic())
      return say(Verdict::pass, how_they_pass());
    if (chance <= unlikely && rate(0) < enough_ - jitter && !may_follow_cancellation())
      return say(Verdict::fail, how_they_fail());
    return unsettled();
  }

 private:
  // Counted back from the finest pair.
  double rate(std::size_t back) const { return rates_[rates_.size() - 1 - back]; }
  double change(std::size_t back) const { return rate(back) - rate(back + 1); }
  bool has_three_rates() const { return rates_.size() > 2; }

  // The plainer the last two rates speak, the less is asked of the model.
  double least_chance_to_pass() const {
    const bool has_risen_gently = rate(0) >= enough_ && change(0) >= 0 && change(0) <= 3 * jitter;
    if (has_risen_gently) return unlikely;
    return std::min(rate(0), rate(1)) >= expected_ ? as_likely_as_not : likely;
  }

  // Erratic rates go up and down by more than twice the tolerance, and are not all at the order.
  bool is_erratic() const {
    return has_three_rates() && change(0) * change(1) < 0 &&
           std::min(std::abs(change(0)), std::abs(change(1))) > 2 * options_.tolerance &&
           std::min({rate(0), rate(1), rate(2)}) < enough_;
  }

  bool has_reached_order() const {
    const double over_two_pairs = fit_slope(samples_.last(3)).value;
    return rate(0) >= enough_ - (over_two_pairs >= enough_ ? 3 : 1) * jitter;
  }

  // Terms of opposite sign make a low order's rates shoot up just before they cancel.
  bool has_jumped_to_order() const {
    const bool gathers_speed =
        has_three_rates() && change(0) > std::max(change(1), options_.tolerance) && change(1) > 0;
    return rate(1) < enough_ && (change(0) > jump || gathers_speed);
  }

  // A level whose terms cancel gives a peak and then a trough, from which the rates leap back.
  bool may_follow_cancellation() const {
    const bool after_peak = rate(1) > expected_ + jump && (!has_three_rates() || change(1) > jump);
    return after_peak || change(0) > jump;
  }

  // Twice the order and two more covers superconvergence, also where the user expects a low order.
  bool is_absurd() const {
    return std::min(rate(0), rate(1)) > std::max(highest_usual_order, 2 * expected_ + 2);
  }

  // Rates that rise away from the order, as when a level's index is taken for its cells, or two errors are
  // about to cancel. Rates that fall from far above are only a faster term that is dying out.
  bool runs_away() const {
    const double excess = rate(0) - expected_;
    const double rise = change(0) + (has_three_rates() ? std::max(change(1), 0.0) : 0);
    if (excess > 1 && change(0) > 2 * jitter && rise > jump) return true;
    return has_three_rates() && excess > jump && change(1) > jump / 2 && change(0) > change(1) - jitter;
  }

  Judgement misread(const std::string& what_the_rates_do) const {
    if (options_.is_own_ladder)
      return to_finer_level(what_the_rates_do, 1, "would show whether two errors cancel");
    return say(Verdict::inconclusive,
               what_the_rates_do + "; the sizes or the norm may be misread, so check them");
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

  Judgement say(Verdict verdict, const std::string& what_the_rates_do) const {
    return {verdict, fmt::format("The rates {} {}.", last_rates(samples_), what_the_rates_do), fit()};
  }

  std::string how_they_pass() const {
    if (rate(0) > expected_ + options_.tolerance)
      return fmt::format("are higher than the expected order {:.3g}, the last by {:.2f}", expected_,
                         rate(0) - expected_);
    const char* relation = "settle at";
    if (rate(0) < enough_)
      relation = change(0) > 0 ? "are at the edge of the tolerance and closing in on" : "scatter around";
    return fmt::format("{} the expected order {:.3g}", relation, expected_);
  }

  std::string how_they_fail() const {
    if (has_three_rates() && change(0) * change(1) < 0 && std::abs(change(0)) > jitter && rate(1) < enough_)
      return fmt::format("scatter below the expected order {:.3g}", expected_);
    if (change(0) > window_width) return fmt::format("rise too slowly to reach the order {:.3g}", expected_);
    if (change(0) >= -jitter)
      return fmt::format("settle near {:.2f}, below the expected order {:.3g}", rate(0), expected_);
    if (rate(0) < std::min(jump, expected_ / 2)) {
      return fmt::format("tend to order 0, not {:.3g}: the error stalls near {:.1e}", expected_,
                         samples_.back().error);
    }
    return fmt::format("fall below the expected order {:.3g}, towards {:.3g} or less", expected_,
                       std::floor(2 * rate(0) + window_width) / 2);
  }

  Judgement to_finer_level(const std::string& what_the_rates_do, double halvings,
                           std::string_view prospect) const {
    Judgement judgement = say(Verdict::inconclusive,
                              fmt::format("{}; {} {}", what_the_rates_do, level_after(halvings), prospect));
    judgement.halvings = halvings;
    return judgement;
  }

  Judgement unsettled() const {
    const std::string order = fmt::format("the order {:.3g}", expected_);
    if (is_erratic()) return to_finer_level("are erratic", 2, "would show a trend");
    if (rate(0) >= enough_ && change(0) > 0) {
      return to_finer_level(rate(1) < enough_ ? "reach " + order + " only by a jump on the last pair"
                                              : "rise past " + order + " without settling",
                            1, "would confirm it");
    }
    if (rate(0) >= enough_) {
      return to_finer_level(fmt::format("are {} {} but falling away",
                                        rate(0) > expected_ + options_.tolerance ? "above" : "near", order),
                            1, "would show where they go");
    }
    if (change(0) > jitter) {
      // Two rates say little about a level that is far away, and the next one often settles it.
      const double halvings = halvings_to_reach_order();
      const std::string rising = "are below " + order + " and still rising";
      return halvings <= most_halvings
                 ? to_finer_level(rising, halvings, "would settle it if they go on like this")
                 : to_finer_level(rising, 1, "would show how fast, and more levels may be needed");
    }
    return to_finer_level(rate(1) >= enough_
                              ? "have just dropped below " + order
                              : "are below " + order + ", which a correct scheme can show for a few levels",
                          1, "would show whether they stay there");
  }

  // It assumes that the shortfall goes on shrinking geometrically.
  double halvings_to_reach_order() const {
    const double halvings_per_pair = std::log2(samples_.end()[-3].size / samples_.back().size) / 2;
    const double shortfall = expected_ - rate(0);
    const double shrink = std::clamp(shortfall / (shortfall + change(0) / halvings_per_pair), 0.5, 0.65);
    return std::max(1.0, std::ceil(std::log(options_.tolerance / shortfall) / std::log(shrink)));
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

}  // namespace

Judgement judge_trend(std::span<const Sample> samples, double expected, const JudgeOptions& options) {
  return RateTrend(samples, expected, options).judge();
}

std::string last_rates(std::span<const Sample> samples) {
  Strings shown;
  for (const double rate : rates_of(samples.last(std::min<std::size_t>(samples.size(), 5))))
    shown.push_back(fmt::format("{:.2f}", rate));
  return join(shown, ", ");
}

}  // namespace nsverify
