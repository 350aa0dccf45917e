// Finds runs of rows, in each way to cut a line into cells.
#pragma once

#include <vector>
#include "harness/outside/table_reader/records/grid.hpp"

namespace nsverify {

/// If a line can be read in two ways, the reading that takes in more lines wins.
std::vector<Grid> row_blocks(const Strings& lines);

}  // namespace nsverify
