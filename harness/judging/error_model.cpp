#include "harness/judging/error_model.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

// log e = log C + p log h + log g(u) + noise, where u = t (h / finest h)^q is the next term over the leading
// one. C is integrated out, and the rest is summed over, each with its weight before any data.
namespace nsverify {
namespace {

template <typename T>
struct Weighted {
  T value;
  double weight;
};

// g(u): how the next term joins the leading one.
enum class Joint { adds, is_orthogonal, cancels, saturates };

constexpr std::size_t fewest_levels = 3;
constexpr std::size_t most_levels = 5;

// In each list one choice has the weight 1, which fixes the scale of the others.
std::array<Weighted<Joint>, 4> joints(const ErrorModel& model) {
  return {{{Joint::adds, 1},
           {Joint::is_orthogonal, model.orthogonal_term},
           {Joint::cancels, model.cancelling_term},
           {Joint::saturates, model.saturating_term}}};
}

std::array<Weighted<double>, 3> noises(const ErrorModel& model) {
  return {{{0.004, 1}, {0.022, model.some_noise}, {0.12, model.much_noise}}};
}

std::array<Weighted<double>, 6> round_orders(const ErrorModel& model, double expected) {
  return {{{expected + 1, model.order_gained},
           {expected + 0.5, model.half_order_gained},
           {expected, 1},
           {expected - 0.5, model.half_order_lost},
           {expected - 1, model.order_lost},
           {0, model.stall}}};
}

std::array<Weighted<double>, 3> gaps_to_next_term(const ErrorModel& model, double expected) {
  return {{{1, 1}, {2, 1}, {expected, model.gap_of_a_stall}}};
}

// Ladders mostly end where the leading term leads. But a bug's term may be of any size.
double weight_of_share(const ErrorModel& model, double share, bool may_be_a_bug) {
  return std::max(1 / (1 + std::pow(share / model.usual_share, model.decline_of_shares)),
                  may_be_a_bug ? model.share_of_a_bug : 0);
}

struct Point {
  double log_size;
  double log_error;
  double misfit = 0;  ///< the model's own uncertainty there
};

Point without_next_term(const ErrorModel& model, Point point, Joint joint, double share) {
  double factor = 1 + share;
  if (joint == Joint::is_orthogonal) factor = std::hypot(1, share);
  if (joint == Joint::cancels) factor = std::hypot(1 - share, 0.1 * std::sqrt(share));  // never exactly
  if (joint == Joint::saturates) factor = 1 / (1 + share);
  point.log_error -= std::log(factor);
  point.misfit = model.later_terms * std::pow(share / (1 + share), 2);
  if (joint == Joint::cancels) point.misfit *= (1 + share) / factor;
  return point;
}

// Weighted least squares, a point at a time.
class Line {
 public:
  void add(const Point& point, double noise) {
    const double weight = 1 / (noise * noise + point.misfit * point.misfit);
    const double dx = point.log_size - mean_x_;
    const double dy = point.log_error - mean_y_;
    const double update = weight * weights_ / (weights_ + weight);
    xx_ += update * dx * dx;
    xy_ += update * dx * dy;
    yy_ += update * dy * dy;
    weights_ += weight;
    product_ *= weight;
    mean_x_ += dx * weight / weights_;
    mean_y_ += dy * weight / weights_;
  }

  double slope() const { return xy_ / xx_; }
  double slope_error() const { return 1 / std::sqrt(xx_); }

  // The likelihood at the best slope, up to a constant factor.
  double likelihood() const { return std::sqrt(product_ / weights_) * std::exp((slope() * xy_ - yy_) / 2); }

 private:
  double weights_ = 0;
  double product_ = 1;
  double mean_x_ = 0;
  double mean_y_ = 0;
  double xx_ = 0;
  double xy_ = 0;
  double yy_ = 0;
};

class Evidence {
 public:
  Evidence(const ErrorModel& model, double expected, double tolerance)
      : model_(model), orders_(round_orders(model, expected)), enough_(expected - tolerance) {}

  // The points come finest first, and have lost a next term of that share on the finest level.
  void weigh(const std::vector<Point>& points, double weight, Joint joint, double share) {
    const double of_share = weight_of_share(model_, share, false);
    const double of_share_if_low = weight_of_share(model_, share, joint == Joint::adds);
    for (const auto& noise : noises(model_)) {
      Line line;
      for (std::size_t used = 1; used <= points.size(); ++used) {
        line.add(points[used - 1], noise.value);
        if (used < fewest_levels) continue;
        const double likelihood =
            weight * noise.weight * line.likelihood() * std::pow(model_.stray_level, points.size() - used);
        if (likelihood > negligible * (high_ + low_))
          weigh_orders(line, likelihood, of_share, of_share_if_low);
      }
    }
  }

  // Even, if nothing explains the errors.
  double chance() const { return high_ + low_ > 0 ? high_ / (high_ + low_) : 0.5; }

 private:
  static constexpr double negligible = 1e-9;

  void weigh_orders(const Line& line, double likelihood, double of_share, double of_share_if_low) {
    const auto deviations = [&](double order) { return (order - line.slope()) / line.slope_error(); };
    for (const auto& [order, weight] : orders_) {
      if (order < 0) continue;
      const double fit = likelihood * weight * std::exp(-deviations(order) * deviations(order) / 2);
      (order >= enough_ ? high_ : low_) += fit * (order >= enough_ ? of_share : of_share_if_low);
    }
    const double over_all_orders =
        likelihood * of_share * std::sqrt(2 * std::numbers::pi) * line.slope_error();
    const double part_above = std::erfc(deviations(enough_) / std::numbers::sqrt2) / 2;
    high_ += over_all_orders * model_.odd_high_order * part_above;
    low_ += over_all_orders * model_.odd_low_order * (1 - part_above);
  }

  const ErrorModel& model_;
  std::array<Weighted<double>, 6> orders_;
  double enough_;
  double high_ = 0;
  double low_ = 0;
};

}  // namespace

double chance_of_order(std::span<const Sample> samples, double expected, double tolerance,
                       const ErrorModel& model) {
  const Sample& finest = samples.back();
  std::vector<Point> levels;
  for (auto level = samples.rbegin(); level != samples.rend() && levels.size() < most_levels; ++level)
    levels.push_back({std::log(level->size / finest.size), std::log(level->error) - std::log(finest.error)});

  Evidence evidence(model, expected, tolerance);
  std::vector<Point> points(levels.size());
  for (const auto& gap : gaps_to_next_term(model, expected)) {
    for (int quarters = -28; quarters <= 12; ++quarters) {  // shares from 0.001 to 20
      const double share = std::exp(quarters / 4.0);
      for (const auto& joint : joints(model)) {
        std::ranges::transform(levels, points.begin(), [&](const Point& level) {
          return without_next_term(model, level, joint.value, share * std::exp(gap.value * level.log_size));
        });
        evidence.weigh(points, gap.weight * joint.weight, joint.value, share);
      }
    }
  }
  return evidence.chance();
}

}  // namespace nsverify
