// The tables as LaTeX.
#pragma once

#include <string>

#include "harness/model/outcome.hpp"

namespace nsverify {

/// The first line of tables.tex.
constexpr std::string_view latex_mark = "% Written by nsverify. Needs \\usepackage{booktabs}.\n";

/// The tables of errors, functionals, iterations and published values, as floats to paste in a paper.
std::string tables_tex(const Outcome& outcome);

}  // namespace nsverify
