// Plots of curves as gnuplot scripts.
#pragma once

#include "reports/plots/plot.hpp"

namespace nsverify {

/// The commands that open a page of a column's width, and draw the curves on it; and their data.
std::string curve_commands(const Plot& plot);
std::string curve_data(const Plot& plot);

}  // namespace nsverify
