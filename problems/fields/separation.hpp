// Separates the time from the space in a formula.
#pragma once

#include <optional>
#include <vector>

#include "formulas/formula.hpp"

namespace nsverify {

/// amplitude(t) * shape(x)
struct Mode {
  Formula amplitude;
  Formulas shape;
};

/// Writes a vector as a short sum of modes, if products, small powers and the addition theorems of sin
/// and cos allow it. Integrals over the shapes then need computing only once.
std::optional<std::vector<Mode>> separate(const Formulas& components);

}  // namespace nsverify
