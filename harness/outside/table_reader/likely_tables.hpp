// Picks the grids of a text that look most like ladders.
#pragma once

#include "harness/outside/table_reader/readings/table_options.hpp"
#include "harness/outside/table_reader/records/grid.hpp"

namespace nsverify {

constexpr std::size_t max_table_ladders = 200;

/// Each has a level in each row. The first has a remark on other tables with errors that are passed over.
/// `lines` are the text's, as `table_lines` gives them. Throws InputError.
std::vector<Grid> likely_tables(std::string_view text, const Strings& lines, const TableOptions& options);

/// "lines 4 to 7".
std::string lines_of(const Grid& grid);

}  // namespace nsverify
