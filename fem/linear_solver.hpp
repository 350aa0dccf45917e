#pragma once

#include <string>
#include <vector>

#include "fem/element.hpp"
#include "fem/numbers.hpp"
#include "harness/registry.hpp"

namespace nsverify {

namespace detail {
class SaddleSystem;
}

/// Solves the saddle-point systems of one run, one after another. Its constructor only reads parameters.
class LinearSolver {
 public:
  using Registered = LinearSolver;
  static constexpr std::string_view kind = "solver";

  virtual ~LinearSolver() = default;

  /// `x` holds the first guess. Throws Breakdown if there is no solution to be had.
  virtual void solve(detail::SaddleSystem& system, const Numbers& rhs, Numbers& x) = 0;

  /// An estimate of the memory that it needs.
  virtual double bytes(const SpaceSize& size, int dimension) const = 0;
};

using Solvers = Registry<LinearSolver>;

}  // namespace nsverify
