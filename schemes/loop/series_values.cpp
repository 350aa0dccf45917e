#include "schemes/loop/series_values.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <limits>

#include "schemes/common/time_stencil.hpp"

namespace nsverify {
namespace {

std::ptrdiff_t first_sample_from(const Series& series, double time) {
  return std::ranges::lower_bound(series.times, time) - series.times.begin();
}

// The polynomial through `count` samples around one, at a time. The series must have so many.
double interpolated(const Series& series, std::ptrdiff_t around, int count, double time) {
  const auto first = std::clamp<std::ptrdiff_t>(around - count / 2, 0, std::ssize(series.times) - count);
  const Numbers weights = weights_of_value(std::span(series.times).subspan(first, count), time);
  double sum = 0;
  for (int i = 0; i < count; ++i) sum += weights[i] * series.values[first + i];
  return sum;
}

// When the series rises through a level, between the sample `after` and the one before it.
double time_of_crossing(const Series& series, std::ptrdiff_t after, double level, int order) {
  double low = series.times[after - 1];
  double high = series.times[after];
  const int count = static_cast<int>(std::clamp<std::ptrdiff_t>(order, 2, std::ssize(series.times)));
  for (int halving = 0; halving < std::numeric_limits<double>::digits; ++halving) {
    const double middle = (low + high) / 2;
    (interpolated(series, after, count, middle) < level ? low : high) = middle;
  }
  return high;
}

}  // namespace

// From every second step, so that Crank-Nicolson's oscillation is not amplified, and not from the first,
// whose pressure is the least accurate.
double extrapolated_to(double time, const Series& series, int order) {
  const auto last = std::ssize(series.values) - 1;
  const int count = std::max(order, 2);
  const int stride = last > 2 * (count - 1) ? 2 : 1;
  Numbers times{series.times.back()};
  Numbers values{series.values.back()};
  for (auto i = last - stride; i > 0 && std::ssize(times) < count; i -= stride) {
    times.push_back(series.times[i]);
    values.push_back(series.values[i]);
  }
  return inner_product(weights_of_value(times, time), values, values.size());
}

double peak_of(const Series& series, double from, int order) {
  const auto largest =
      std::max_element(series.values.begin() + first_sample_from(series, from), series.values.end());
  const std::ptrdiff_t at = largest - series.values.begin();
  // The largest sample is of second order. The first steps are of a lower order, and may hold an impulse.
  if (order <= 2 || at < 2 * order || largest + 1 == series.values.end()) return *largest;
  const auto negative = [&](double share) {
    return -interpolated(series, at, order, std::lerp(series.times[at - 1], series.times[at + 1], share));
  };
  constexpr int bits = std::numeric_limits<double>::digits / 2;
  return std::max(*largest, -boost::math::tools::brent_find_minima(negative, 0.0, 1.0, bits).second);
}

double mean_of(const Series& series, double from, double to) {
  double integral = 0;
  for (std::size_t i = 1; i < series.times.size(); ++i) {
    const double start = std::max(from, series.times[i - 1]);
    const double end = std::min(to, series.times[i]);
    const double share = ((start + end) / 2 - series.times[i - 1]) / (series.times[i] - series.times[i - 1]);
    if (end > start) integral += (end - start) * std::lerp(series.values[i - 1], series.values[i], share);
  }
  return integral / (to - from);
}

std::optional<std::pair<double, double>> last_period(const Series& series, double least_swing, int order) {
  const auto [lowest, highest] = std::minmax_element(
      series.values.begin() + first_sample_from(series, 0.75 * series.times.back()), series.values.end());
  const double middle = (*lowest + *highest) / 2;
  Numbers crossings;
  for (auto i = std::ssize(series.values) / 2 + 1; i < std::ssize(series.values); ++i) {
    if (series.values[i - 1] < middle && series.values[i] >= middle)
      crossings.push_back(time_of_crossing(series, i, middle, order));
  }
  if (crossings.size() < 3 || *highest - *lowest <= least_swing) return std::nullopt;
  const auto end = crossings.end();
  const double period = end[-1] - end[-2];
  // An oscillation from step to step is the scheme's, and not the flow's.
  const bool resolved = period > 5 * (series.times.back() - series.times.end()[-2]);
  if (!resolved || std::abs(end[-2] - end[-3] - period) > 0.05 * period) return std::nullopt;
  return std::pair(end[-2], end[-1]);
}

}  // namespace nsverify
