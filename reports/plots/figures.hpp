// The plots of a report. One without curves is left out of it.
#pragma once

#include "reports/groups/group.hpp"
#include "reports/plots/plot.hpp"
#include "reports/plots/series_plots.hpp"

namespace nsverify {

/// One without curves yet.
Plot plot_of(const Group& group, const std::string& name, Plot::Axis x, Plot::Axis y);

Plot::Axis symbol_axis(const std::string& name, bool logarithmic);
Plot::Axis error_axis(const Ladder& ladder, const std::string& quantity);

/// h or dt, marked at the ladder's levels.
Plot::Axis level_axis(const Ladder& ladder);

/// The error against h or dt, with a line of each expected slope.
Plot convergence_plot(const Group& group, const std::string& quantity);

/// The error against the seconds that it took, where there are several members to compare.
Plot cost_plot(const Group& group);

/// For a ladder in a tolerance: its error against the steps that it tried, beside the ladders in time of the
/// same case and mesh.
Plot steps_plot(const Group& group, const std::vector<Group>& groups);

/// It shows each member's finest run, with the slopes and the cut-off of Labovsky's section 6.
Plot spectrum_plot(const Group& group);

}  // namespace nsverify
