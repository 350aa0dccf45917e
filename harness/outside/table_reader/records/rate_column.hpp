// Tells a column of rates by its numbers.
#pragma once

#include "harness/outside/table_reader/records/grid.hpp"

namespace nsverify {

/// Whether a column's numbers show it to be the rates or ratios of an earlier one, whatever its heading.
bool holds_rates(const Grid& grid, std::size_t column);

/// This stricter test needs the rates to agree to the digits that are printed.
bool holds_rates_to_the_digit(const Grid& grid, std::size_t column);

}  // namespace nsverify
