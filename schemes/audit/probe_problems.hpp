// The audit's problems, for the equations of the scheme.
#pragma once

#include "problems/problem.hpp"

namespace nsverify {

/// From a file's text, or a built-in name. If the case has equations, the problem gets their fields. Those
/// that the text does not give follow its velocity, or are zero.
Problem probe_problem(const Case& setup, std::string_view text, const std::string& name);
Problem builtin_probe_problem(const Case& setup, const std::string& name);

}  // namespace nsverify
