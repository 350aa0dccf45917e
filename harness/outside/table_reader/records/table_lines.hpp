// Takes from a text what only wraps its tables.
#pragma once

#include <string_view>
#include "harness/support/text.hpp"

namespace nsverify {

/// The plain lines, without a log's prefixes, the brackets of a matrix, or the markup of HTML. MATLAB's
/// common factors are multiplied in. Throws InputError.
Strings table_lines(std::string_view text);

/// Removes the signs that make the lines comments.
Strings uncommented(Strings lines);

}  // namespace nsverify
