// Finds parameters that may have been meant as coordinates.
#pragma once

#include "formulas/parsed_system.hpp"

namespace nsverify {

/// Any name but x, y, z and t is a constant, so a solution in `r` or `X` would silently have no derivatives.
/// Throws InputError, with a question, for such a name that stands in a coordinate's place and is not among
/// `constants`. Returns those that stand beside the true coordinate, as X does in sin(pi*x/X).
Strings constants_like_coordinates(const ParsedSystem& system, const Strings& constants);

}  // namespace nsverify
