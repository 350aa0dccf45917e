// The pictures of fields in a report.
#pragma once

#include "reports/groups/group.hpp"
#include "reports/plots/plot.hpp"

namespace nsverify {

/// They show each member's finest run.
std::vector<Plot> picture_plots(const Group& group);

/// They show the errors in another code's fields, on each member's finest level.
std::vector<Plot> error_pictures(const Group& group);

/// After the name of a further field, it stands for that field's lines of equal value, such as isotherms.
constexpr std::string_view isolines = "-isolines";

/// The finest level's vorticity, speed, streamlines or further field: a row for each time, and the schemes
/// side by side.
Plot snapshot_plot(const Group& group, const std::string& field);

}  // namespace nsverify
