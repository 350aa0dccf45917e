// What a registered solver must do.
#pragma once

#include <optional>
#include <string>

#include "fem/basics/element.hpp"
#include "fem/basics/numbers.hpp"
#include "harness/support/registry.hpp"

namespace nsverify {

namespace detail {
class LinearSystem;
using SaddleSystem = LinearSystem;  ///< its name in the first release
}  // namespace detail

/// What a Krylov method took for one system.
struct KrylovRecord {
  int iterations = 0;
  int matvecs = 0;
  Numbers residuals{};  ///< relative, from the first guess on
  int restarts = 0;     ///< from the true residual
};

/// Solves systems of one kind and size, one after another. Its constructor only reads parameters.
class LinearSolver {
 public:
  using Registered = LinearSolver;
  static constexpr std::string_view kind = "solver";

  virtual ~LinearSolver() = default;

  /// `x` holds the first guess. Throws Breakdown if it does not reach its tolerance.
  virtual void solve(detail::LinearSystem& system, const Numbers& rhs, Numbers& x) = 0;

  /// Solves within a nonlinear iteration, which knows the residual of `x`. It may stop early.
  virtual void improve(detail::LinearSystem& system, const Numbers& rhs, const Numbers& /*residual*/,
                       Numbers& x) {
    solve(system, rhs, x);
  }

  /// The tolerance on the relative residual. Nonlinear iterations stop at it too.
  virtual double tolerance() const { return tight_tolerance; }
  static constexpr double tight_tolerance = 1e-12;

  /// Whether its residuals are measured with the system's `balanced_norm`, and not the Euclidean one.
  virtual bool balances_rows() const { return true; }

  /// Asks a solver that chooses its own tolerance to go on to round-off, or not to.
  virtual void set_exacting(bool /*exacting*/) {}

  /// Its matrices will be Jacobians of steady equations, and each solve one of Newton's iterations, which
  /// need not be exact.
  virtual void expect_steady_jacobians() {}

  /// Of the last solve, also if that broke down. Null unless its counts are there to be compared; then the
  /// first guess is the last step's solution, and not the best one at hand.
  virtual const KrylovRecord* record() const { return nullptr; }

  /// What its counts mean.
  virtual std::string conditions() const { return ""; }

  /// An estimate for the matrix that it iterates on, after a solve.
  virtual std::optional<double> condition_number(detail::LinearSystem& /*system*/) { return std::nullopt; }

  /// An estimate of the memory that it needs. Throws InputError if it cannot be used on this space.
  virtual double bytes(const SpaceSize& size) const = 0;
};

using Solvers = Registry<LinearSolver>;

}  // namespace nsverify
