// The page of a plot, which is the same in SVG and PDF.
#pragma once

#include <string>
#include <vector>

#include "reports/text/phrase.hpp"

namespace nsverify {

/// A position in points, from the lower left corner.
struct Spot {
  double x = 0;
  double y = 0;
};

/// 8.6 cm, and the text's width on a page of two such columns.
constexpr double column_width = 244;
constexpr double two_column_width = 504;

/// The size of a plot's letters, in points.
struct Lettering {
  double size;

  constexpr double line_height() const { return 1.3 * size; }
  double height(const std::vector<Phrase>& lines) const {
    return line_height() * static_cast<double>(lines.size());
  }
  double width(const Phrase& phrase) const;
  std::vector<Phrase> lines(const Phrase& phrase, double room, std::size_t most) const;
};

constexpr Lettering curve_lettering{8};

/// gnuplot's commands for the page and for text on it. It places all text itself, since gnuplot guesses the
/// widths differently for each format.
class Canvas {
 public:
  Canvas(Lettering lettering, double width, double height)
      : lettering_(lettering), width_(width), height_(height) {}

  /// Opens NAME.svg or NAME.pdf. The title stands above the height; in a PDF only on request, since a paper
  /// has a caption.
  std::string opening(const std::string& name, const Phrase& title) const;

  /// "screen 0.5, ..."
  std::string position(Spot spot) const;
  std::string margins(Spot lower_left, Spot upper_right) const;

  /// `options` are those of `set label`.
  std::string label(const Phrase& line, Spot spot, std::string_view options) const;

  /// Centred, from the first line down.
  std::string labels(const std::vector<Phrase>& lines, Spot first) const;

 private:
  Lettering lettering_;
  double width_;
  double height_;
};

}  // namespace nsverify
