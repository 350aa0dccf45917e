#include "reports/plots/canvas.hpp"

#include <fmt/format.h>

#include <cmath>

#include "reports/plots/gnuplot_text.hpp"
#include "reports/text/wrapping.hpp"

namespace nsverify {
namespace {

// DejaVu Sans, the widest font that may stand in for Helvetica, over Computer Modern.
constexpr double sans_widening = 1.22;

}  // namespace

double Lettering::width(const Phrase& phrase) const {
  return width_of(phrase) * size * sans_widening;
}

std::vector<Phrase> Lettering::lines(const Phrase& phrase, double room, std::size_t most) const {
  return wrapped(phrase, room / (size * sans_widening), most);
}

std::string Canvas::opening(const std::string& name, const Phrase& title) const {
  const auto lines = lettering_.lines(title, width_ - 12, 5);
  const double title_height = std::ceil(static_cast<double>(lines.size()) * lettering_.line_height()) + 4;
  // Lengths are in points, of two pixels each.
  return fmt::format(
      "# Written by nsverify. To draw it again: gnuplot {0}.gp, or gnuplot -e 'pdf = 1' {0}.gp\n"
      "reset\n"
      "set encoding utf8\n"
      "pdf = exists('pdf') ? pdf : 0\n"
      "titled = exists('titled') ? titled : !pdf\n"
      "height = {2:.1f} + (titled ? {3:.1f} : 0)\n"
      "if (pdf) {{\n"
      "  set terminal pdfcairo size {1:.1f}/72, height/72 font 'Helvetica,{4}' fontscale 0.75 dashlength "
      "3.5\n"
      "}} else {{\n"
      "  set terminal svg size 2*{1:.1f}, 2*height dynamic font 'Helvetica,{5}' dashlength 2 background rgb "
      "'white'\n"
      "}}\n"
      "set output '{0}' . (pdf ? '.pdf' : '.svg') . (exists('suffix') ? suffix : '')\n"
      "set tics scale (pdf ? 0.6 : 0.4), 0\n"
      "{6}",
      name, width_, std::ceil(height_), title_height, lettering_.size, 2 * lettering_.size,
      lines.empty() ? ""
                    : "if (titled) {\n" +
                          labels(lines, {width_ / 2, height_ + title_height - lettering_.size}) + "}\n");
}

std::string Canvas::position(Spot spot) const {
  return fmt::format("screen {:.4f}, {:.1f}/height", spot.x / width_, spot.y);
}

std::string Canvas::margins(Spot lower_left, Spot upper_right) const {
  return fmt::format("set margins screen {:.4f}, screen {:.4f}, screen {:.1f}/height, screen {:.1f}/height\n",
                     lower_left.x / width_, upper_right.x / width_, lower_left.y, upper_right.y);
}

std::string Canvas::label(const Phrase& line, Spot spot, std::string_view options) const {
  const bool enhanced = is_enhanced(line);
  // The empty string keeps an expression from being read as the label's number.
  const std::string text = gnuplot_expression(line, enhanced);
  return fmt::format("set label {}{} at {} {} front{}\n", text[0] == '(' ? "'' . " : "", text, position(spot),
                     options, enhanced ? "" : " noenhanced");
}

std::string Canvas::labels(const std::vector<Phrase>& lines, Spot first) const {
  std::string commands;
  for (const auto& line : lines) {
    commands += label(line, first, "center");
    first.y -= lettering_.line_height();
  }
  return commands;
}

}  // namespace nsverify
