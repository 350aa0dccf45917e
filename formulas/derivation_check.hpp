// Checks what GiNaC derived against the formulas as they were typed.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "formulas/formula.hpp"

namespace nsverify {

/// Each gives a value to every variable and parameter.
using SamplePoints = std::vector<Variables>;

/// The value of each formula at a point, as it is going to be used.
using DerivedValues = std::function<std::vector<double>(const Variables&)>;

/// Evaluates the formulas as they were typed, with their derivatives taken by arithmetic on Taylor series,
/// and throws InputError, which names `what`, if `derived` differs by more than rounding explains. A point is
/// passed over where the typed formula has no value, overflows or has a kink. Returns whether each formula
/// was compared at some point.
bool check_derivation(const Formulas& formulas, const DerivedValues& derived, const SamplePoints& points,
                      const std::string& what);

/// Checks the formulas' printed text, which is read back and evaluated.
bool check_printed(const Formulas& formulas, const SamplePoints& points, const std::string& what);

/// For formulas whose domain is not known: most lie between 0 and 1, and the others at other sizes and signs.
SamplePoints points_anywhere(const Strings& variables, const Strings& parameters);

}  // namespace nsverify
