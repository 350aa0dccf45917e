// Tables of the values that a study quotes.
#pragma once

#include <utility>

#include "reports/groups/group.hpp"
#include "reports/tables/table.hpp"

namespace nsverify {

/// Ours beside each source's values: a row for each level, the quantities side by side. With a caption each.
std::vector<std::pair<std::string, Table>> quote_tables(const Group& group);

/// The errors that have published values, in the order in which the study quotes them; and the first's
/// source.
Strings published_errors(const Group::Member& member);
std::string published_source(const Group::Member& member);

/// Our values of those as the papers print theirs: side by side with their rates, and one alone also with its
/// ratios. It has no rows for a single level.
Table paper_table(const Group::Member& member);

}  // namespace nsverify
