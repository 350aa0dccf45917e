// Tables of errors and rates.
#pragma once

#include "reports/groups/group.hpp"
#include "reports/tables/table.hpp"

namespace nsverify {

/// Its name, and its notation.
Table::Cell quantity_cell(const Ladder& ladder, std::string_view quantity);

/// A row for each quantity and member: errors and rates level by level, and the verdict.
Table convergence_table(const Group& group);

/// A row for each quantity and a column for each member: the verdict, and observed against expected order.
Table verdict_table(const Group& group);

/// One quantity as a paper prints it: a row for each level, with the members side by side.
Table quantity_table(const Group& group, const std::string& quantity);

/// This table has the first member alone, with the quantities side by side.
Table member_table(const Group& group, const Strings& quantities);

/// A row for each quantity of these kinds and each member, with the value at each level.
Table value_table(const Group& group, const std::vector<Quantity::Kind>& kinds);

}  // namespace nsverify
