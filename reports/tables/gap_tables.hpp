// How far each of several set-ups lies from the same published values.
#pragma once

#include "reports/groups/group.hpp"
#include "reports/tables/table.hpp"

namespace nsverify {

/// "-1.82%", with more digits where two would show none.
std::string deviation_text(double ours, double theirs);

/// With their captions: one for each source that several groups quote, on the meshes that all of them have.
std::vector<std::pair<std::string, Table>> gap_tables(const std::vector<Group>& groups);

}  // namespace nsverify
