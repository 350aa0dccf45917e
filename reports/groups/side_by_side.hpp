// Joins the groups that show one flow by schemes with different time steps.
#pragma once

#include "reports/groups/group.hpp"

namespace nsverify {

/// The first group that has pictures and one level, with the later ones that differ from it only in their
/// schemes and time step. It has no members if there is nothing to join.
Group side_by_side(const std::vector<Group>& groups);

}  // namespace nsverify
