// Functions beside the velocity and the pressure.
#pragma once

#include <map>
#include <string>
#include <variant>

#include "fem/basics/algebra.hpp"

namespace nsverify {

using FurtherFunction = std::variant<ScalarFunction, Velocity>;

/// The key is the name of the function's field.
using FurtherFunctions = std::map<std::string, FurtherFunction>;

inline const Numbers& coefficients_of(const FurtherFunction& function) {
  return std::visit([](const auto& of_its_kind) -> const Numbers& { return of_its_kind.values; }, function);
}

}  // namespace nsverify
