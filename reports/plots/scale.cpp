#include "reports/plots/scale.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/erase.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <cmath>

#include "harness/support/text.hpp"
#include "reports/plots/gnuplot_text.hpp"

namespace nsverify {
namespace {

constexpr double most_intervals = 6;

Phrase tick_label(double value, bool as_power) {
  if (!as_power || value == 0) return math_phrase(number_as_math(fmt::format("{:.10g}", value)));
  std::string digits = fmt::format("{:.9e}", value);
  const std::size_t exponent_at = digits.find('e');
  const std::size_t last = digits.find_last_not_of('0', exponent_at - 1);
  const std::size_t end = digits[last] == '.' ? last : last + 1;
  return math_phrase(boost::erase_all_copy(number_as_math(digits.erase(end, exponent_at - end)), " "));
}

bool needs_powers(double size) {
  return size < 2e-3 || size >= 1e5;
}

void add_linear_ticks(Scale& scale, bool whole_numbers) {
  const double least = std::max((scale.high - scale.low) / most_intervals, whole_numbers ? 1.0 : 0.0);
  const double unit = std::pow(10, std::floor(std::log10(least)));
  const double step = unit * (least <= unit ? 1 : least <= 2 * unit ? 2 : least <= 5 * unit ? 5 : 10);
  const bool as_powers = needs_powers(std::max(std::abs(scale.low), std::abs(scale.high)));
  for (long i = std::lround(std::ceil(scale.low / step - 1e-6)); i <= std::floor(scale.high / step + 1e-6);
       ++i) {
    const double value = static_cast<double>(i) * step;
    scale.ticks.push_back({tick_label(value, as_powers), value});
  }
}

void add_logarithmic_ticks(Scale& scale) {
  const double decades = std::log10(scale.high / scale.low);
  const bool is_short = decades < 2.2;  // and may hold only one power of ten
  const int stride = std::ceil(decades / (most_intervals + 1));
  for (int exponent = std::floor(std::log10(scale.low)); exponent <= std::log10(scale.high); ++exponent) {
    for (const double digit : {1, 2, 5}) {
      const double value = digit * std::pow(10, exponent);
      if ((digit == 1 || is_short) && exponent % stride == 0 && value >= scale.low && value <= scale.high)
        scale.ticks.push_back({tick_label(value, !is_short || scale.low < 5e-4 || scale.high >= 1e5), value});
    }
  }
}

}  // namespace

double Scale::share(double value) const {
  return logarithmic ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low);
}

std::string Scale::commands(char name, std::string_view options) const {
  const bool enhanced = std::ranges::any_of(ticks, [](const Tick& tick) { return is_enhanced(tick.label); });
  Strings listed;
  for (const auto& [label, value] : ticks) {
    // A tick's text is a format, and a minus after it would subtract.
    const std::string text = boost::replace_all_copy(gnuplot_expression(label, enhanced), "%", "%%");
    listed.push_back(fmt::format("{}{} ({:.9e})", text[0] == '(' ? "'' . " : "", text, value));
  }
  return (logarithmic ? fmt::format("set logscale {}\n", name) : "") +
         fmt::format("set {0}range [{1:.9e}:{2:.9e}]\nset {0}tics ({3}) {4}{5}\n", name, low, high,
                     join(listed, ", "), options, enhanced ? "" : " noenhanced");
}

Scale scale_for(const Plot::Axis& axis, const std::vector<double>& values, bool padded) {
  const auto [low, high] = std::ranges::minmax(values);
  const double size = std::max(std::abs(low), std::abs(high));
  Scale scale{low, high, axis.logarithmic};
  if (axis.logarithmic) {
    const double decades = std::log10(high / low);
    const double least_decades = axis.ticks.empty() ? 0.75 : 0.3;  // for two ticks
    const double margin = std::pow(10, std::max(0.07 * decades, (least_decades - decades) / 2));
    scale = {low / margin, high * margin, true};
  } else if (high - low <= 1e-6 * size || size < 1e-100) {
    // A constant is drawn as one, and not as its round-off.
    const double margin = size < 1e-100 ? 1 : 0.05 * size;
    scale = {low - margin, high + margin};
  } else if (padded) {
    const double margin = (axis.ticks.empty() ? 0.06 : 0.12) * (high - low);
    scale = {low - margin, high + margin};
  }
  for (const auto& [label, value] : axis.ticks) {
    if (value >= scale.low && value <= scale.high) scale.ticks.push_back({text_phrase(label), value});
  }
  std::ranges::sort(scale.ticks, {}, &Scale::Tick::value);
  if (!scale.ticks.empty()) return scale;
  if (axis.logarithmic) {
    add_logarithmic_ticks(scale);
  } else {
    add_linear_ticks(
        scale, high - low > 1 && std::ranges::all_of(values, [](double x) { return x == std::round(x); }));
  }
  return scale;
}

}  // namespace nsverify
