// Cuts a grid into the ladders that it holds.
#pragma once

#include <optional>
#include <vector>
#include "harness/outside/table_reader/records/grid.hpp"

namespace nsverify {

/// Ladders may follow one another, alternate, or stand side by side with sizes of their own. Each gets the
/// labels of its rows. `size` names the column that changes along a ladder, if the user does.
std::vector<Grid> ladders_in(const Grid& grid, const std::optional<std::string>& size, bool in_degree);

constexpr const char* stated_sizes_heading = "--sizes";

/// The same, with the user's sizes as a last column. They are those of each ladder, or of all rows. None if
/// their number fits neither.
std::vector<Grid> ladders_with_sizes(const Grid& grid, const std::vector<double>& sizes);

}  // namespace nsverify
