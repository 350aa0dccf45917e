#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "harness/engine.hpp"
#include "harness/registry.hpp"
#include "problems/formula.hpp"

namespace nsverify {

/// One direction of a box.
struct Interval {
  double lower = 0;
  double upper = 1;
  bool periodic = false;

  double length() const { return upper - lower; }
};
using Box = std::vector<Interval>;

/// Side 2 * axis is the lower end of that axis, and side 2 * axis + 1 the upper.
constexpr std::array<const char*, 6> side_names{"left", "right", "bottom", "top", "front", "back"};

struct Boundary {
  enum class Type { velocity, no_slip, outflow };
  int side = 0;
  Type type = Type::velocity;
  Formulas velocity{};
  std::string place{};
};

struct Solution {
  Formulas velocity{};
  Formula pressure{};
  std::string velocity_place{};
  std::string pressure_place{};
};

/// u_t + u.grad u - nu Laplace u + grad p = f, div u = 0, with its domain and data.
struct Problem {
  Description description{};
  ProblemFacts facts{};
  std::string place{};   ///< the file, for messages
  std::string digest{};  ///< of the file and the parameters given
  Box box{};
  std::vector<Boundary> boundaries{};  ///< one for each side that is not periodic
  std::optional<Solution> solution{};  ///< if errors can be measured against it
  Formulas initial_velocity{};
  std::string initial_place{};
  Formulas forcing{};

  int dimension() const { return static_cast<int>(box.size()); }

  /// Whether a boundary fixes the pressure's constant.
  bool has_outflow() const;
};

/// The forcing for which `solution` solves the equations.
Formulas derive_forcing(const Solution& solution);

}  // namespace nsverify
