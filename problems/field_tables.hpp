// Reads the further fields of a problem file.
#pragma once

#include "problems/formula_scope.hpp"
#include "problems/problem.hpp"

namespace nsverify {

/// These keys, and the names of the further fields of the problem's equations.
Strings with_field_names(Strings keys, const Problem& problem);

/// Sets the problem's coefficients and fields, and adds to a derived forcing. It needs the problem's
/// equations, velocity and boundaries. Throws InputError.
///
/// With `invents_data`, what the file leaves out is made up: the coefficients, and fields that follow the
/// exact velocity, or else are zero.
void read_fields(Problem& problem, const TomlValue& file, const FormulaScope& scope, bool invents_data);

}  // namespace nsverify
