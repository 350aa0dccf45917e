// The pictures of fields in a report.
#pragma once

#include "reports/groups/group.hpp"
#include "reports/plots/plot.hpp"

namespace nsverify {

/// Of each member's finest run.
std::vector<Plot> picture_plots(const Group& group);

/// The finest level's vorticity, speed or streamlines: a row for each time, and the schemes side by side.
Plot snapshot_plot(const Group& group, const std::string& field);

}  // namespace nsverify
