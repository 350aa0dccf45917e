// Puts lists of numbers side by side.
#pragma once

#include <vector>
#include "harness/outside/table_reader/records/grid.hpp"

namespace nsverify {

/// Neighbouring lists of one length are the columns of a table, and a list that is one short may hold rates.
/// A list of sizes also serves the tables after it.
std::vector<Grid> list_grids(const Strings& lines);

/// Lines that each have a label and one number, as in "coarse 0.012".
std::vector<Grid> labelled_columns(const Strings& lines);

}  // namespace nsverify
