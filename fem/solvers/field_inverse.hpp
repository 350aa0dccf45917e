// A rough inverse of the matrix of one field.
#pragma once

#include "fem/solvers/scalar_solver.hpp"

namespace nsverify::detail {

class FieldSystem;

/// One scalar matrix stands for all components, unless a term such as grad-div outweighs it. Such a term
/// does not see divergence-free fields, so that neither that matrix nor multigrid can follow it, and all
/// components are factored together.
class FieldInverse {
 public:
  enum class Kind {
    whole,
    two_level,     ///< the method inverts a velocity's scalar matrix only in the pressure's space
    from_weights,  ///< the same for a matrix-free system, of which it knows only the mass and the stiffness
  };

  FieldInverse(ScalarSolver::Method method, Kind kind) : method_(method), kind_(kind) {}

  void update(const FieldSystem& system);

  /// The arguments are the field's owned values.
  void solve(const double* rhs, double* x) const { solver_->solve(rhs, x, components_); }

 private:
  void update_from_weights(const FieldSystem& system);
  bool needs_coupling(const FieldSystem& system) const;
  std::unique_ptr<ScalarSolver> make_solver(const FieldSystem& system) const;

  ScalarSolver::Method method_;
  Kind kind_;
  bool coupled_ = false;
  int components_ = 1;  // that share the solver's matrix
  std::unique_ptr<ScalarSolver> solver_;
};

}  // namespace nsverify::detail
