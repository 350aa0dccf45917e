// A rough inverse of the pressure's Schur complement.
#pragma once

#include <optional>

#include "fem/solvers/gauss_seidel.hpp"
#include "fem/solvers/scalar_solver.hpp"

namespace nsverify::detail {

class FlowSystem;

/// Cahouet and Chabard's S^-1 = m L^-1 + nu M^-1, for A = m mass + nu stiffness + ...
class SchurInverse {
 public:
  /// That formula knows no walls. A pressure beside one moves less fluid, so S is smaller there: by half on a
  /// face, and tenfold in a corner of a cube. `refined` makes up for it node by node, and keeps a free
  /// constant out of the result.
  SchurInverse(ScalarSolver::Method method, bool refined) : method_(method), refined_(refined) {}

  void update(const FlowSystem& system);

  /// -S^-1 r, with its ghosts, until the next call.
  const Numbers& solve(const FlowSystem& system, const double* r);

  /// A Jacobian without inertia needs this. It costs one more product and one more Poisson solve.
  void include_convection() { sees_convection_ = true; }

 private:
  Numbers through_convection(const FlowSystem& system, const Numbers& p);
  void set_laplacian(const FlowSystem& system, double shift);
  void weigh_walls(const FlowSystem& system);

  ScalarSolver::Method method_;
  bool refined_;
  const Layout* layout_ = nullptr;
  double laplacian_factor_ = 0;
  double mass_factor_ = 0;
  double shift_ = 0;
  std::unique_ptr<ScalarSolver> laplacian_;
  std::optional<GaussSeidel> mass_;
  Numbers at_walls_;  // a diagonal that is added
  Numbers scales_;    // on both sides of M^-1
  Numbers scaled_;
  Numbers of_laplacian_;
  Numbers pressure_;
  bool sees_convection_ = false;
  Numbers lumped_mass_;
  Numbers symmetric_part_;  // of the velocity's scalar matrix
};

}  // namespace nsverify::detail
