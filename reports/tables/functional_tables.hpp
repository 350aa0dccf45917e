// Tables of functionals.
#pragma once

#include "reports/groups/group.hpp"
#include "reports/tables/table.hpp"

namespace nsverify {

/// Each functional at each level, and from three levels on its uncertainty and extrapolated value.
Table functional_table(const Group& group);

/// Names the runs that should have come to rest and did not; or nothing.
std::string steadiness_sentence(const Group& group);

}  // namespace nsverify
