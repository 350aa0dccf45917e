#include "reports/plots/picture_script.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "reports/text/escape.hpp"

namespace nsverify {
namespace {

// In pixels.
constexpr int left_margin = 50;
constexpr int scale_margin = 90;
constexpr int title_margin = 36;
constexpr int gap_across = 16;
constexpr int gap_down = 30;

struct Grid {
  explicit Grid(const Plot& plot)
      : columns(plot.panel_columns), rows(static_cast<int>(plot.panels.size() + columns - 1) / columns) {
    const auto& [left, right, bottom, top] = plot.panels[0].shade.extent;
    const double aspect = std::clamp((right - left) / (top - bottom), 0.1, 12.0);
    panel_width =
        static_cast<int>(std::min(std::max(900.0 / columns, 240.0), (rows > 1 ? 280 : 400) * aspect));
    panel_height = static_cast<int>(panel_width / aspect);
  }

  double width() const {
    return std::max(560, left_margin + columns * (panel_width + gap_across) + scale_margin);
  }
  double height() const { return title_margin + rows * (panel_height + gap_down) + gap_down; }

  int columns;
  int rows;
  int panel_width = 0;
  int panel_height = 0;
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

std::string colour_scale(const Plot& plot) {
  // A corner's singularity would leave no colours for the rest.
  constexpr double shown = 0.995;
  const auto values = sorted_values(plot, &Plot::Panel::shade);
  const double largest = std::max({quantile(values, shown), -quantile(values, 1 - shown), 1e-100});
  if (!plot.panels[0].lines.values.empty())
    return "set palette defined (0 'white', 1 'white')\nset cbrange [0:1]\n";
  if (quantile(values, 0) < 0)
    return fmt::format(
        "set palette defined (-1 '#2166AC', 0 'white', 1 '#B2182B')\nset cbrange [{:.6e}:{:.6e}]\n", -largest,
        largest);
  return fmt::format(
      "set palette defined (0 '#440154', 1 '#3B528B', 2 '#21918C', 3 '#5EC962', 4 '#FDE725')\nset cbrange "
      "[0:{:.6e}]\n",
      largest);
}

// About equal areas lie between the levels, and less towards the ends, so that slow eddies show too.
std::string contour_levels(const Plot& plot) {
  constexpr int count = 36;
  const auto values = sorted_values(plot, &Plot::Panel::lines);
  if (values.empty()) return "";
  std::set<double> levels;
  for (int i = 0; i < count; ++i)
    levels.insert(quantile(values, (1 - std::cos(M_PI * (i + 0.5) / count)) / 2));
  return fmt::format("set contour base\nunset surface\nset cntrparam levels discrete {:.6e}\n",
                     fmt::join(levels, ", "));
}

std::string matrix_at(const Plot& plot, const Picture& picture, int index) {
  const auto& [left, right, bottom, top] = picture.extent;
  const double rows = static_cast<double>(picture.values.size()) / picture.columns;
  return fmt::format(
      "'{}.dat' index {} matrix using ({:.9e} + ($1 + 0.5) * {:.9e}):({:.9e} + ($2 + 0.5) * {:.9e}):3",
      plot.name, index, left, (right - left) / picture.columns, bottom, (top - bottom) / rows);
}

}  // namespace

std::pair<int, int> picture_size(const Plot& plot) {
  const Grid grid(plot);
  return {grid.width(), grid.height()};
}

std::string picture_commands(const Plot& plot) {
  const Grid grid(plot);
  const auto& [left, right, bottom, top] = plot.panels[0].shade.extent;
  const double scale_left = (left_margin + grid.columns * (grid.panel_width + gap_across)) / grid.width();
  std::string text = colour_scale(plot) + contour_levels(plot);
  text += fmt::format("set xrange [{:.9e}:{:.9e}]\nset yrange [{:.9e}:{:.9e}]\n", left, right, bottom, top);
  std::string panels = fmt::format(
      "set multiplot\nunset key\nset tics out font ',11'\nset tics nomirror\nset xtics offset 0,0.4\nset "
      "ytics ({:.4g}, {:.4g})\n"
      "set object 1 rectangle from graph 0,0 to graph 1,1 behind fc rgb '#BBBBBB' fs solid noborder\n"
      "set label 1 {} at screen 0.5,{:.4f} center noenhanced font ',13'\n"
      "set colorbox vertical user origin screen {:.4f},{:.4f} size screen {:.4f},{:.4f}\n",
      bottom, top, gnuplot_string(plot.title), 1 - 18 / grid.height(), scale_left, gap_down / grid.height(),
      14 / grid.width(),
      std::min(300, grid.rows * (grid.panel_height + gap_down) - gap_down) / grid.height());
  for (int i = 0, index = 0; i < std::ssize(plot.panels); ++i) {
    const Plot::Panel& panel = plot.panels[i];
    const auto [row, column] = std::div(i, grid.columns);
    const double x = left_margin + column * (grid.panel_width + gap_across);
    const double y = gap_down + (grid.rows - 1 - row) * (grid.panel_height + gap_down);
    const bool has_lines = !panel.lines.values.empty();
    panels += fmt::format(
        "set margins screen {:.5f}, screen {:.5f}, screen {:.5f}, screen {:.5f}\nset format x '{}'\nset "
        "format y '{}'\n"
        "set title {} noenhanced font ',12' offset 0,-0.9\n{}",
        x / grid.width(), (x + grid.panel_width) / grid.width(), y / grid.height(),
        (y + grid.panel_height) / grid.height(), row + 1 == grid.rows ? "%g" : "", column == 0 ? "%g" : "",
        gnuplot_string(panel.title), i > 0 || has_lines ? "unset colorbox\n" : "");
    panels += "plot " + matrix_at(plot, panel.shade, index++) + " with image";
    if (has_lines) {
      text += fmt::format("set table $lines{}\nsplot {}\nunset table\n", i,
                          matrix_at(plot, panel.lines, index++));
      panels += fmt::format(", $lines{} using 1:2 with lines lc rgb '#1F3B5C' lw 0.7", i);
    }
    panels += "\nunset label 1\n";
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
