// Keeps the factors of a formula within the range of a double.
#pragma once

#include "formulas/symbols.hpp"

namespace nsverify::symbols {

/// GiNaC clears the denominators of a sum in a product, so it holds (x - 0.3333333333333333)^21 as
/// 1e-336 (1e16 x - 3333333333333333)^21. That is exact, but neither factor is a double. This puts such
/// numbers back into their sums, each inside a call that `is_bracket` knows, so that GiNaC leaves it alone.
/// Whatever prints or evaluates a formula does this first. The result cannot be differentiated.
GiNaC::ex balanced(const GiNaC::ex& expression);

/// The number that stands before a product once its sums are scaled to coefficients near 1.
GiNaC::ex scale_of(const GiNaC::ex& product);

/// Whether it is a call that only stands for its one operand.
bool is_bracket(const GiNaC::ex& expression);

}  // namespace nsverify::symbols
