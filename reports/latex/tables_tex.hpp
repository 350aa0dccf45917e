// The tables as LaTeX.
#pragma once

#include <map>
#include <string>

#include "harness/model/outcome.hpp"

namespace nsverify {

/// The start of tables.tex.
constexpr std::string_view latex_mark = "% Written by nsverify.";

/// The tables of errors, functionals, iterations and published values, as floats that fit a plain article.
std::string tables_tex(const Outcome& outcome);

/// Returns each table as a file of its own, under the name that ends its label.
std::map<std::string, std::string> table_files(const Outcome& outcome);

}  // namespace nsverify
