// Proves that the terms of a formula cancel.
#pragma once

#include "formulas/formula.hpp"

namespace nsverify {

/// Zero if the formula vanishes by the laws of powers, exponentials, sines and cosines, and else the formula
/// itself. It does not try one that would multiply out to very many terms.
Formula zero_if_it_cancels(const Formula& formula);

}  // namespace nsverify
