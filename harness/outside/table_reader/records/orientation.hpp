// Turns a table whose levels run from left to right.
#pragma once

#include "harness/outside/table_reader/records/grid.hpp"

namespace nsverify {

/// Turned, if its headings or its first row say that they hold sizes.
Grid upright(Grid grid);

/// Turned, if it names no size and its numbers change along the rows as errors do, and not down the columns.
/// A row of `rates` needs only a label.
Grid upright_by_numbers(Grid grid, bool rates);

/// Turned, since the user says that its levels run along the rows. `levels` is their number, or 0.
Grid turned_across(Grid grid, std::size_t levels);

/// Whether it has no column of sizes, and headings such as "error, N=10" and "error, N=20".
bool has_sizes_in_headings(const Grid& grid);

/// Whether it is a log whose errors fall steadily after each of its supposed sizes, and not from one to the
/// next.
bool repeats_as_levels_do(const Grid& grid);

}  // namespace nsverify
