// What a registered preconditioner must do.
#pragma once

#include "fem/basics/element.hpp"
#include "harness/support/registry.hpp"

namespace nsverify {

namespace detail {
class LinearSystem;
using SaddleSystem = LinearSystem;  ///< its name in the first release
}  // namespace detail

/// An approximate inverse of a system's matrix. Its constructor only reads parameters, which users
/// write among the solver's.
class Preconditioner {
 public:
  using Registered = Preconditioner;
  static constexpr std::string_view kind = "preconditioner";

  virtual ~Preconditioner() = default;

  /// Builds it for the system's present matrix.
  virtual void update(detail::LinearSystem& system) = 0;

  /// Whether to build it anew after a solve that took so many iterations.
  virtual bool is_stale(int /*iterations*/) const { return true; }

  /// z = P^-1 r, the same linear map until the next update.
  virtual void apply(const double* r, double* z) = 0;

  /// It has the meaning of `LinearSolver::bytes`.
  virtual double bytes(const SpaceSize& size) const = 0;
};

using Preconditioners = Registry<Preconditioner>;

}  // namespace nsverify
