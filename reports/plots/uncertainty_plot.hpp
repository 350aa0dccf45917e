// A functional against the size of the grid.
#pragma once

#include "reports/groups/group.hpp"
#include "reports/plots/plot.hpp"

namespace nsverify {

/// The values, their fit down to the size 0, and the uncertainty as a bar on the finest. It is empty if no
/// ladder of the group has three values.
Plot uncertainty_plot(const Group& group, const std::string& quantity);

}  // namespace nsverify
