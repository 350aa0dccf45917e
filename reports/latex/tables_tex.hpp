// The tables as LaTeX.
#pragma once

#include <string>

#include "harness/model/outcome.hpp"

namespace nsverify {

/// The start of tables.tex.
constexpr std::string_view latex_mark = "% Written by nsverify.";

/// The tables of errors, functionals, iterations and published values, as floats that fit a plain article.
std::string tables_tex(const Outcome& outcome);

}  // namespace nsverify
