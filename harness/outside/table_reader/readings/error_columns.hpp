// Picks the columns of errors.
#pragma once

#include <optional>
#include <vector>

#include "harness/outside/table_reader/cells/error_policy.hpp"
#include "harness/outside/table_reader/readings/size_choice.hpp"

namespace nsverify {

/// The columns that hold errors, beside those that the user has `named`. If an order is `expected` of them,
/// which is a shell's word, it throws InputError with a question about a column that may hold errors or not.
std::vector<std::size_t> likely_errors(const std::vector<Column>& columns, const SizeChoice& size,
                                       const std::string& expected, const std::set<std::size_t>& named);

/// What the policy on errors makes of each column.
std::vector<Standing> standings_of(const std::vector<Column>& columns, const SizeChoice& size,
                                   bool beside_values);

/// The coarsest level has no difference to the one before, and a 0 may stand in its place.
Column without_first_difference(Column column, const Sizing& sizing);

/// Without the zeros that stand for "too small for the digits printed", as 0.0000 does below 0.0020, and
/// without the errors of up to three last digits above them.
Column without_rounded_zeros(Column column);

}  // namespace nsverify
