// The forcing of any system of equations, from a manufactured solution.
#pragma once

#include "formulas/listing.hpp"

namespace nsverify {

/// The limit on the number of equations, of solutions, and of parameters.
constexpr std::size_t max_system_size = 100;

/// A system as a user writes it; docs/forcing.md gives the rules.
struct EquationSystem {
  Strings equations{};
  Strings solutions{};           ///< each NAME=FORMULA
  int dimension = 0;             ///< 0 to take it from the coordinates and vectors
  Strings parameters{};          ///< names that are constants, though they look like coordinates
  bool is_axisymmetric = false;  ///< whether the coordinates are r and z
};

/// `forcing`, with the components of each equation in turn, and `exact_NAME` for each solution. They are
/// checked numerically. Throws InputError.
Listing manufacture(const EquationSystem& system);

}  // namespace nsverify
