// Finds tables in JSON.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "harness/outside/table_reader/records/grid.hpp"

namespace nsverify {

/// The lists of records, and the sets of equally long lists, in a text that is JSON or as Python prints it.
/// None in any other text. Their rows are numbered from 1, for want of lines.
std::vector<Grid> json_grids(std::string_view text);

/// A text that is one JSON object, as a grid of one row.
std::optional<Grid> json_record(std::string_view text);

}  // namespace nsverify
