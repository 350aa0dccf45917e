#include "reports/plots/picture_script.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "reports/plots/canvas.hpp"
#include "reports/plots/legend.hpp"

namespace nsverify {
namespace {

constexpr Lettering panel_lettering{7};

// Its lengths are in points. Panels that would be too small in one column of a paper take two.
struct Grid {
  explicit Grid(const Plot& plot)
      : columns(plot.panel_columns), rows(static_cast<int>(plot.panels.size() + columns - 1) / columns) {
    const auto& [left, right, bottom, top] = plot.panels[0].shade.extent;
    const double aspect = std::clamp((right - left) / (top - bottom), 0.1, 12.0);
    width = columns > 2 || (columns == 2 && aspect >= 2) ? two_column_width : column_width;
    scale_margin = plot.panels[0].lines.values.empty() ? 50 : 4;
    const double share = (width - left_margin - scale_margin) / columns;
    panel.x = std::min(std::max(share - gap, share / 2), (rows > 1 ? 140 : 200) * aspect);
    panel.y = panel.x / aspect;
    pitch.x = std::min(share, std::max(panel.x + gap, 80.0));
    std::vector<Strings> labels;
    for (const auto& each : plot.panels)
      labels.push_back(each.title_parts.empty() ? Strings{each.title} : each.title_parts);
    const Legend legend = legend_of(labels, plot.foreign);
    shared = legend.shared;
    std::size_t most_lines = 0;
    for (const auto& entry : legend.entries) {
      titles.push_back(panel_lettering.lines(plot.typeset(entry), pitch.x - 2, 4));
      most_lines = std::max(most_lines, titles.back().size());
    }
    if (!plot.omissions.empty())
      notes = panel_lettering.lines(text_phrase(join(plot.omissions, " ")), width - 12, 6);
    bottom_margin += panel_lettering.height(notes);
    pitch.y = panel.y + panel_lettering.line_height() * static_cast<double>(most_lines) + gap;
  }

  double height() const { return bottom_margin + rows * pitch.y; }

  Spot corner(int index) const {
    const auto [row, column] = std::div(index, columns);
    return {left_margin + column * pitch.x + (width - left_margin - scale_margin - columns * pitch.x) / 2,
            bottom_margin + (rows - 1 - row) * pitch.y};
  }

  static constexpr double left_margin = 27;
  static constexpr double gap = 8;
  int columns;
  int rows;
  double bottom_margin = 16;
  std::vector<Phrase> notes;
  double width = 0;
  double scale_margin = 0;
  Spot panel;
  Spot pitch;
  Strings shared;
  std::vector<std::vector<Phrase>> titles;
};

std::vector<double> sorted_values(const Plot& plot, Picture Plot::Panel::*layer) {
  std::vector<double> values;
  for (const auto& panel : plot.panels)
    std::copy_if((panel.*layer).values.begin(), (panel.*layer).values.end(), std::back_inserter(values),
                 [](double x) { return std::isfinite(x); });
  std::sort(values.begin(), values.end());
  return values;
}

double quantile(const std::vector<double>& sorted, double share) {
  return sorted.empty() ? 0 : sorted[std::lround(share * static_cast<double>(sorted.size() - 1))];
}

// Its ends are named, and its middle if the bar is high enough.
std::string colour_range(double low, double high, double bar_height) {
  constexpr double room_for_three = 45;
  const long digits = 2 + std::lround(std::log10(std::max(1.0, std::abs(high) / (high - low))));
  const auto rounded = [&](double value) {
    return fmt::format("{:.{}g}", value, digits + (std::abs(value) >= 100 && std::abs(value) < 1e4 ? 2 : 0));
  };
  Strings ticks{rounded(low), rounded(high)};
  const std::string range = fmt::format("set cbrange [{}:{}]\n", ticks[0], ticks[1]);
  if (bar_height >= room_for_three) ticks.push_back(rounded((std::stod(ticks[0]) + std::stod(ticks[1])) / 2));
  for (std::string& tick : ticks) tick = fmt::format("'{0}' ({0})", tick);
  return range + fmt::format("set cbtics ({})\n", join(ticks, ", "));
}

std::string colour_scale(const Plot& plot, double bar_height) {
  // A corner's singularity would leave no colours for the rest.
  constexpr double shown = 0.995;
  const auto values = sorted_values(plot, &Plot::Panel::shade);
  const double largest = std::max({quantile(values, shown), -quantile(values, 1 - shown), 1e-100});
  if (!plot.panels[0].lines.values.empty())
    return "set palette defined (0 'white', 1 'white')\nset cbrange [0:1]\n";
  // Its lightness rises throughout. Blue and red would be the same grey, so a PDF has it for signed values
  // too.
  const std::string viridis =
      "set palette defined (0 '#440154', 1 '#3B528B', 2 '#21918C', 3 '#5EC962', 4 '#FDE725')\n";
  // A field that is far from zero, as a temperature in kelvins is, has its colours over its own range.
  const double least = quantile(values, 0);
  if (least > largest / 2 && least < largest) return viridis + colour_range(least, largest, bar_height);
  if (least >= 0) return viridis + colour_range(0, largest, bar_height);
  return viridis + "if (!pdf) { set palette defined (-1 '#2166AC', 0 'white', 1 '#B2182B') }\n" +
         colour_range(-largest, largest, bar_height);
}

// About equal areas lie between the levels, and less towards the ends, so that slow eddies show too.
std::string contour_levels(const Plot& plot) {
  constexpr int count = 36;
  const auto values = sorted_values(plot, &Plot::Panel::lines);
  if (values.empty()) return "";
  constexpr int even_count = 20;
  std::set<double> levels;
  for (int i = 0; !plot.has_even_levels && i < count; ++i)
    levels.insert(quantile(values, (1 - std::cos(M_PI * (i + 0.5) / count)) / 2));
  for (int i = 1; plot.has_even_levels && i < even_count; ++i)
    levels.insert(std::lerp(values.front(), values.back(), 1.0 * i / even_count));
  return fmt::format("set contour base\nunset surface\nset cntrparam levels discrete {:.6e}\n",
                     fmt::join(levels, ", "));
}

// The next picture of the data, which starts after so many `lines`. With an index, gnuplot would parse all
// before it.
std::string next_matrix(const Plot& plot, const Picture& picture, std::size_t& lines) {
  const std::size_t skipped = std::exchange(lines, lines + picture.values.size() / picture.columns + 2);
  const auto& [left, right, bottom, top] = picture.extent;
  const double rows = static_cast<double>(picture.values.size()) / picture.columns;
  return fmt::format(
      "'{}.dat' skip {} index 0 matrix using ({:.9e} + ($1 + 0.5) * {:.9e}):({:.9e} + ($2 + 0.5) * {:.9e}):3",
      plot.name, skipped, left, (right - left) / picture.columns, bottom, (top - bottom) / rows);
}

}  // namespace

std::pair<int, int> picture_size(const Plot& plot) {
  const Grid grid(plot);
  return {2 * grid.width, 2 * grid.height()};
}

std::string picture_commands(const Plot& plot) {
  const Grid grid(plot);
  const Canvas canvas(panel_lettering, grid.width, grid.height());
  const auto& [left, right, bottom, top] = plot.panels[0].shade.extent;
  const double scale_height = std::min(150.0, (grid.rows - 1) * grid.pitch.y + grid.panel.y);
  std::string text = canvas.opening(plot.name, plot.typeset(title_with(plot.title, grid.shared))) +
                     canvas.labels(grid.notes, {grid.width / 2, panel_lettering.height(grid.notes) - 3}) +
                     colour_scale(plot, scale_height) + contour_levels(plot);
  text += fmt::format("set xrange [{:.9e}:{:.9e}]\nset yrange [{:.9e}:{:.9e}]\n", left, right, bottom, top);
  std::string panels = fmt::format(
      "set multiplot\nunset key\nset tics out nomirror\nset cbtics offset -0.5,0\n"
      "set object 1 rectangle from graph 0,0 to graph 1,1 behind fc rgb '#BBBBBB' fs solid noborder\n"
      "set colorbox vertical user origin {} size {}\n",
      canvas.position({grid.corner(grid.columns - 1).x + grid.panel.x + 5, grid.bottom_margin}),
      canvas.position({6, scale_height}));
  std::size_t data_lines = 0;
  for (int i = 0; i < std::ssize(plot.panels); ++i) {
    const Plot::Panel& panel = plot.panels[i];
    const Spot corner = grid.corner(i);
    const bool has_lines = !panel.lines.values.empty();
    const double first_line =
        corner.y + grid.panel.y +
        panel_lettering.line_height() * (static_cast<double>(grid.titles[i].size()) - 0.4);
    panels += canvas.margins(corner, {corner.x + grid.panel.x, corner.y + grid.panel.y}) +
              canvas.labels(grid.titles[i], {corner.x + grid.panel.x / 2, first_line});
    // The ends of the axes are named at one panel.
    const bool is_named = i == (grid.rows - 1) * grid.columns;
    panels += is_named ? fmt::format(
                             "set xtics ('{0:.3g}' ({0:.9e}), '{1:.3g}' ({1:.9e})) offset 0,0.5\nset ytics "
                             "('{2:.3g}' ({2:.9e}), '{3:.3g}' ({3:.9e})) offset 0.6,0\n",
                             left, right, bottom, top)
                       : "unset xtics\nunset ytics\n";
    if (i > 0 || has_lines) panels += "unset colorbox\n";
    panels += "plot " + next_matrix(plot, panel.shade, data_lines) + " with image";
    if (has_lines) {
      text += fmt::format("set table $lines{}\nsplot {}\nunset table\n", i,
                          next_matrix(plot, panel.lines, data_lines));
      panels += fmt::format(", $lines{} using 1:2 with lines lc rgb '#1F3B5C' lw 0.7", i);
    }
    panels += "\nunset label\n";
  }
  return text + panels + "unset multiplot\n";
}

std::string picture_data(const Plot& plot) {
  std::string text;
  for (const auto& panel : plot.panels) {
    for (const Picture* picture : {&panel.shade, &panel.lines}) {
      for (std::size_t i = 0; i < picture->values.size(); ++i)
        fmt::format_to(std::back_inserter(text), "{:.5g}{}", picture->values[i],
                       (i + 1) % picture->columns == 0 ? '\n' : ' ');
      if (!picture->values.empty()) text += "\n\n";
    }
  }
  return text;
}

}  // namespace nsverify
