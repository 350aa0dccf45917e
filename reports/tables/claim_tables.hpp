// Tables of a study's claims and of published values.
#pragma once

#include <utility>

#include "reports/groups/group.hpp"
#include "reports/tables/table.hpp"

namespace nsverify {

/// The group's invariants and ratios, each with its reason.
Table claim_table(const Group& group);

/// Ours beside each source's values, in a paper's layout: a row for each level, the quantities side by side.
/// With a caption each.
std::vector<std::pair<std::string, Table>> quote_tables(const Group& group);

/// How the largest stable time step goes with h; empty if the search found a limit on fewer than two meshes.
std::string stability_sentence(const Group::Member& member);

}  // namespace nsverify
