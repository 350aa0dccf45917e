// Colours, dashes and marks that keep curves apart, also in grey and where they coincide.
#pragma once

#include <string>
#include <vector>

#include "reports/plots/canvas.hpp"
#include "reports/plots/plot.hpp"

namespace nsverify {

/// A curve's points on the canvas.
using Trace = std::vector<Spot>;

/// Options of gnuplot's `plot`.
struct CurveStyle {
  std::string line;  ///< empty for marks alone
  std::string mark;  ///< empty for a line alone
  std::string colour;
  double mark_size = 0;  ///< across, in points
};

/// One for each curve. The marks of a curve that lies on earlier ones are open, and enclose theirs.
std::vector<CurveStyle> curve_styles(const std::vector<Plot::Curve>& curves,
                                     const std::vector<Trace>& traces);

}  // namespace nsverify
