// A problem whose members differ in the values of some parameters.
#pragma once

#include "harness/support/toml_value.hpp"
#include "problems/problem.hpp"

namespace nsverify {

constexpr std::size_t max_members = 1000;

/// Reads a file's `[ensemble]` into each member's values, under the parameters' names. Throws InputError.
std::vector<std::vector<TomlValue>> values_of_members(const TomlValue& table);

/// The problem with these members, and the means of their data. Throws InputError, with the `place` of the
/// ensemble, unless they share one domain and one matrix.
Problem ensemble_of(std::vector<Problem> members, const std::string& place);

}  // namespace nsverify
