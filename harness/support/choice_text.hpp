// Writes NAME:key=value.
#pragma once

#include <string>
#include <string_view>

#include "harness/support/parameters.hpp"

namespace nsverify {

/// What `parse_choice` reads.
inline std::string to_string(const Choice& choice) {
  Strings pairs;
  for (const auto& [name, value] : choice.assignments) pairs.push_back(fmt::format("{}={}", name, value));
  return pairs.empty() ? choice.name : choice.name + ":" + join(pairs, ",");
}

/// Adds one parameter, and leaves the rest as the user wrote it.
inline std::string with_parameter(std::string_view choice, std::string_view name, std::string_view value) {
  return fmt::format("{}{}{}={}", choice, choice.find(':') == std::string_view::npos ? ':' : ',', name,
                     value);
}

}  // namespace nsverify
