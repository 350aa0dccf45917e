// Tables of Krylov iterations. They have no rows where no solver reports any.
#pragma once

#include "reports/groups/group.hpp"
#include "reports/tables/table.hpp"

namespace nsverify {

/// The whole study at a glance: a row for each ladder, with the mean count at each level, and at the finest
/// the condition number and the error that the count buys.
Table iteration_overview(const std::vector<Group>& groups);

/// The finest level in the layout of Labovsky's Table 2: a row for each step, a column for each member, any
/// published counts, and the ratios between schemes under one solver.
Table iterations_by_step(const Group& group);

}  // namespace nsverify
