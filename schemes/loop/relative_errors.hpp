// Errors over the same norms of the solution.
#pragma once

#include "harness/model/run.hpp"

namespace nsverify {

/// Divides each error that has a norm in `of_solution`. Returns the names of those that stay as they are,
/// because that norm is zero or mere round-off.
Strings make_relative(Values& errors, const Values& of_solution);

/// This overload divides a run's floors too, and adds a reading that names the errors that stay absolute.
void make_relative(RunResult& result, const Values& of_solution);

}  // namespace nsverify
