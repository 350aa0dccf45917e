// A two-level preconditioner for the velocity's block.
#pragma once

#include <optional>

#include "fem/assembly/tables.hpp"
#include "fem/solvers/damped_jacobi.hpp"
#include "fem/solvers/gauss_seidel.hpp"
#include "fem/solvers/scalar_solver.hpp"

namespace nsverify::detail {

/// For a matrix on the velocity's nodes: a smoothing, a correction in the pressure's continuous
/// space, whose degree is lower, and another smoothing. It gives zero at the fixed nodes.
class TwoLevel : public ScalarSolver {
 public:
  TwoLevel(const Tables& tables, Method coarse_method, std::vector<bool> fixed);

  /// It smooths by Gauss-Seidel sweeps.
  void set(const Pattern& pattern, const Numbers& values) override;

  /// It replaces `set` for a sum of mass and stiffness, and smooths by Jacobi's iteration.
  void set_matrix_free(const TensorForms::Sum& matrix);

  void solve(const double* rhs, double* x, int components) override;

 private:
  std::vector<bool> coarse_nodes_that_touch_fixed_ones() const;
  Numbers galerkin_product(const Pattern& pattern, const Numbers& values) const;

  void add_correction(int components);

  const Tables& tables_;
  const Layout& fine_;
  const Layout& coarse_;
  std::vector<bool> fixed_;
  SparseMatrix prolongation_;  // a row for each local node
  SparseMatrix restriction_;
  std::vector<bool> coarse_fixed_;
  std::shared_ptr<const Pattern> coarse_pattern_;
  std::unique_ptr<ScalarSolver> coarse_solver_;
  std::optional<GaussSeidel> sweeps_;
  std::optional<DampedJacobi> jacobi_;
  Numbers iterate_;
  Numbers residual_;
  Numbers coarse_rhs_;
  Numbers correction_;
};

}  // namespace nsverify::detail
