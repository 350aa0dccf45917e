// The tables of another code's profiles.
#pragma once

#include "reports/groups/group.hpp"
#include "reports/tables/table.hpp"

namespace nsverify {

/// It says for each profile how many stations have an uncertainty, and which is the largest.
Table profile_table(const Group& group);

}  // namespace nsverify
