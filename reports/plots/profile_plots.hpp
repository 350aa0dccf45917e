// The plots of another code's profiles and histories.
#pragma once

#include "reports/groups/group.hpp"
#include "reports/plots/plot.hpp"

namespace nsverify {

/// The finest level with its uncertainty, beside the reference curves. One code alone shows its other levels
/// too.
Plot profile_plot(const Group& group, const std::string& profile);

/// It subtracts the finest level from all levels, so that a narrow uncertainty can be seen.
Plot profile_difference_plot(const Group::Member& member, const Group& group, const std::string& profile);

/// One for each column of which a statistic was taken.
std::vector<Plot> history_plots(const Group& group);

}  // namespace nsverify
