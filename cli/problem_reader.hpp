// Gives the commands on other codes their formulas.
#pragma once

#include "harness/outside/fields/exact_field.hpp"

namespace nsverify {

/// It is defined in forcing.cpp, or in without_forcing.cpp for a build without GiNaC.
ProblemReader problem_reader();

}  // namespace nsverify
