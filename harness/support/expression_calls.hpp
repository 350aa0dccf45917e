// Checks a function's arguments in a formula, and writes the call in our own terms.
#pragma once

#include "harness/support/expression.hpp"
#include "harness/support/spellings.hpp"

namespace nsverify::syntax {

/// `call` has its arguments as they were written. Throws InputError if the function does not take them.
Expression completed_call(Expression call, const Spelling& spelling, bool is_mathematica);

}  // namespace nsverify::syntax
