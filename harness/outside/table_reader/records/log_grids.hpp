// Finds the levels that a log spreads over several lines.
#pragma once

#include <vector>
#include "harness/outside/table_reader/cells/patterns.hpp"
#include "harness/outside/table_reader/records/grid.hpp"

namespace nsverify {

/// Each time that a size is printed starts or ends a level; without one, each time that an error is. A log
/// has several tables where one size takes over from another.
std::vector<Grid> log_grids(const Strings& lines, const std::vector<Pattern>& patterns = {});

}  // namespace nsverify
