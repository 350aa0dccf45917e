// Quantities against the time.
#pragma once

#include "reports/groups/group.hpp"
#include "reports/plots/plot.hpp"

namespace nsverify {

/// It shows every run if they are few. Otherwise it shows each member's finest, and says so.
Plot series_plot(const Group& group, const Quantity& quantity);

/// That one, and if it leaves levels out, one for each member with all of its levels.
std::vector<Plot> series_plots(const Group& group, const Quantity& quantity);

}  // namespace nsverify
