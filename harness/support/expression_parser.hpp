// Reads back the formulas that the program prints.
#pragma once

#include "harness/support/expression.hpp"

namespace nsverify {

/// With any names, and of any length and depth, since the text is no user's.
Expression parse_printed(std::string_view text);

}  // namespace nsverify
