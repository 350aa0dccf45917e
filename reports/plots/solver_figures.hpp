// Plots of Krylov iterations.
#pragma once

#include "reports/groups/group.hpp"
#include "reports/plots/plot.hpp"

namespace nsverify {

/// Iterations against the step, against h or dt and against a swept parameter, and the first residual
/// history. Those that the group has no data for are empty.
std::vector<Plot> iteration_plots(const Group& group);

/// A quantity at the finest level against the swept parameter; empty without a sweep.
Plot sweep_plot(const Group& group, const Quantity& quantity);

/// One plot for each part of the study that sweeps the viscosity.
std::vector<Plot> iterations_against_viscosity(const std::vector<Group>& groups);

}  // namespace nsverify
