#include "reports/plots/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "harness/support/text.hpp"
#include "reports/plots/picture_script.hpp"
#include "reports/text/escape.hpp"

namespace nsverify {
namespace {

using Style = Plot::Curve::Style;

// Okabe and Ito's colours, which the colour-blind can tell apart; the marks differ too, for print.
constexpr std::array colours{"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                             "#E69F00", "#56B4E9", "#000000", "#8C6D31"};
constexpr std::array filled_marks{7, 5, 9, 13, 11, 15};

struct Extent {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();
};

Extent extent_of(const Plot& plot, double std::pair<double, double>::*coordinate) {
  Extent extent;
  for (const auto& curve : plot.curves) {
    for (const auto& point : curve.points) {
      extent = {std::min(extent.low, point.*coordinate), std::max(extent.high, point.*coordinate)};
    }
  }
  return extent;
}

// For a logarithmic axis too short to have two powers of ten.
std::vector<std::pair<std::string, double>> one_two_five(const Extent& extent) {
  std::vector<std::pair<std::string, double>> ticks;
  for (int exponent = std::floor(std::log10(extent.low)); exponent <= std::log10(extent.high); ++exponent) {
    for (const double digit : {1, 2, 5}) {
      const double value = digit * std::pow(10, exponent);
      ticks.emplace_back(fmt::format("{:g}", value), value);
    }
  }
  return ticks;
}

std::string axis_commands(char name, const Plot::Axis& axis, Extent extent) {
  std::string text = fmt::format("set {}label {} noenhanced\n", name, gnuplot_string(axis.label));
  auto ticks = axis.ticks;
  const double span = extent.high - extent.low;
  if (axis.logarithmic) {
    text += fmt::format("set logscale {}\n", name);
    const double decades = std::log10(extent.high / extent.low);
    const double margin = std::pow(10, std::max(0.06 * decades, decades < 0.6 ? 0.3 - decades / 2 : 0));
    extent = {extent.low / margin, extent.high * margin};
    if (ticks.empty() && decades >= 2) text += fmt::format("set format {} '10^{{%T}}'\n", name);
    if (ticks.empty() && decades < 2) ticks = one_two_five(extent);
  } else if (const double size = std::max(std::abs(extent.low), std::abs(extent.high)); span <= 1e-6 * size) {
    // A constant is drawn as one, and not as its round-off.
    extent = {extent.low - (size > 0 ? 0.05 * size : 1), extent.high + (size > 0 ? 0.05 * size : 1)};
  } else if (name == 'y' || !axis.ticks.empty()) {
    extent = {extent.low - 0.05 * span, extent.high + 0.05 * span};
  }
  text += fmt::format("set {}range [{:.9e}:{:.9e}]\n", name, extent.low, extent.high);
  if (ticks.empty()) return text;
  Strings listed;
  for (const auto& [label, position] : ticks)
    listed.push_back(fmt::format("{} {:.9e}", gnuplot_string(label), position));
  return text + fmt::format("set {0}tics ({1})\nunset m{0}tics\n", name, join(listed, ", "));
}

std::string style_of(const Plot::Curve& curve) {
  if (curve.style == Style::guide)
    return fmt::format("lines lc rgb '#555555' lw 1.2 dt {}", 2 + curve.colour % 4);
  const std::string colour = fmt::format("lc rgb '{}'", colours[curve.colour % colours.size()]);
  const int mark = filled_marks[curve.colour % filled_marks.size()];
  if (curve.style == Style::marks) return fmt::format("points {} pt {} ps 1.4 lw 1.4", colour, mark - 1);
  if (curve.style == Style::line && curve.points.size() > 1) {
    return fmt::format("lines {} lw 1.8 dt {}", colour, 1 + curve.colour / colours.size());
  }
  return fmt::format("linespoints {} lw 1.8 pt {} ps 0.8", colour, mark);
}

std::string preamble(const Plot& plot, std::size_t width, std::size_t height) {
  return fmt::format(
      "# Written by nsverify. To draw it again: gnuplot {0}.gp\n"
      "reset\n"
      "set encoding utf8\n"
      "set terminal svg size {1},{2} dynamic font 'Helvetica,14' background rgb 'white'\n"
      "set output '{0}.svg' . (exists('suffix') ? suffix : '')\n"
      "set tics scale 0.7,0.35\n",
      plot.name, width, height);
}

}  // namespace

void Plot::add(Curve curve) {
  const auto shown = [](const Axis& axis, double value) {
    return std::abs(value) < 1e100 && (!axis.logarithmic || value > 1e-100);
  };
  std::erase_if(curve.points,
                [&](const auto& point) { return !shown(x, point.first) || !shown(y, point.second); });
  if (!curve.points.empty()) curves.push_back(std::move(curve));
}

std::string gnuplot_script(const Plot& plot) {
  if (!plot.panels.empty()) {
    const auto [width, height] = picture_size(plot);
    return preamble(plot, width, height) + picture_commands(plot) + "unset output\n";
  }
  // The key stands below the plot, where it covers no data, and the picture grows with it.
  constexpr std::size_t characters_per_line = 76;
  constexpr std::size_t sample_width = 9;
  std::size_t longest = 0;
  std::size_t entries = 0;
  for (const auto& curve : plot.curves) {
    longest = std::max(longest, curve.label.size());
    entries += curve.label.empty() ? 0 : 1;
  }
  const std::size_t columns = std::clamp<std::size_t>(characters_per_line / (longest + sample_width), 1, 4);
  const std::size_t rows = (entries + columns - 1) / columns;

  std::string text = preamble(plot, 640, 420 + 21 * rows) +
                     fmt::format(
                         "set grid lc rgb '#dddddd' lt 1 lw 0.7\n"
                         "set bmargin {}\n"
                         "set key at screen 0.53,0.015 center bottom vertical maxrows {} Left reverse "
                         "samplen 2.5 noenhanced\n",
                         3.6 + static_cast<double>(rows), std::max<std::size_t>(rows, 1));
  text += fmt::format("set title {} noenhanced font ',{}'\n", gnuplot_string(plot.title),
                      plot.title.size() > 80 ? 10 : 13);
  text += axis_commands('x', plot.x, extent_of(plot, &std::pair<double, double>::first));
  text += axis_commands('y', plot.y, extent_of(plot, &std::pair<double, double>::second));
  Strings curves;
  for (const auto& curve : plot.curves) {
    curves.push_back(fmt::format("'{}.dat' index {} with {} title {}", plot.name, curves.size(),
                                 style_of(curve), gnuplot_string(curve.label)));
  }
  return text + "plot " + join(curves, ", \\\n     ") + "\nunset output\n";
}

std::string gnuplot_data(const Plot& plot) {
  std::string text = picture_data(plot);
  for (const auto& curve : plot.curves) {
    text += fmt::format("# {}: {}, {}\n", printable(curve.label), printable(plot.x.label),
                        printable(plot.y.label));
    for (const auto& [x, y] : curve.points) text += fmt::format("{} {}\n", x, y);
    text += "\n\n";
  }
  return text;
}

}  // namespace nsverify
