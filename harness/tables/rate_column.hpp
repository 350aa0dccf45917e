#pragma once

#include "harness/tables/grid.hpp"

namespace nsverify {

/// Whether a column's numbers show it to be the rates or ratios of an earlier one, whatever its heading.
bool holds_rates(const Grid& grid, std::size_t column);

}  // namespace nsverify
