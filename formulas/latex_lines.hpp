// Breaks the printer's LaTeX into lines that fit a page.
#pragma once

#include "formulas/formula_text.hpp"

namespace nsverify {

/// For `align*` in a plain article, where the results have the `names`. Lines break between terms, or else
/// between factors. What is too wide and cannot break, as a bracket or a numerator, gets a definition.
void break_latex_lines(Statements& statements, const Strings& names,
                       const std::function<std::string()>& new_name);

}  // namespace nsverify
