// Pictures of fields as gnuplot scripts.
#pragma once

#include "reports/plots/plot.hpp"

namespace nsverify {

/// For a plot of panels: its size without the title, in pixels.
std::pair<int, int> picture_size(const Plot& plot);

/// The commands that open the page and draw the panels on one colour scale, and their data.
std::string picture_commands(const Plot& plot);
std::string picture_data(const Plot& plot);

}  // namespace nsverify
