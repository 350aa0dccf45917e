// Reads problem files.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/support/text_file.hpp"
#include "problems/problem.hpp"

namespace nsverify {

/// The *.toml files of builtin/.
const EmbeddedFiles& builtin_problems();

/// The source is `NAME[:key=value,...]` or `FILE.toml[:key=value,...]`. Throws InputError.
Problem load_problem(std::string_view source);

Problem parse_problem(std::string_view text, const std::string& file_name,
                      const std::vector<Choice::Assignment>& assignments = {});

/// The problem's own `viscosity` or `end_time`, or else 1.
double default_number(const Problem& problem, const std::string& key);

}  // namespace nsverify
