// Tables of a study's claims.
#pragma once

#include "reports/groups/group.hpp"
#include "reports/tables/table.hpp"

namespace nsverify {

/// The group's invariants and ratios, each with its reason.
Table claim_table(const Group& group);

/// How the largest stable time step goes with h; empty if the search found a limit on fewer than two meshes.
std::string stability_sentence(const Group::Member& member);

}  // namespace nsverify
