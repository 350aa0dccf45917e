// Tiled factors of a whole system, on one rank.
#pragma once

#include <optional>

#include "fem/solvers/petsc.hpp"
#include "fem/solvers/scalar_solver.hpp"

namespace nsverify::detail {

/// For a matrix that needs no pivoting: a definite one, or a saddle point with a penalty on the pressure.
/// Its solves take a fraction of MUMPS's time, and use threads.
class TiledInverse : public MatrixInverse {
 public:
  /// For incomplete factors in single precision. The pressure's diagonal grows by the share `margin` of the
  /// Schur complement's, since its penalty may be singular.
  struct Roughness {
    double negligible;
    double margin;
  };

  /// The rows after the first `velocities` are a pressure's.
  TiledInverse(int rows, int velocities, std::optional<Roughness> roughness = std::nullopt)
      : rows_(rows), velocities_(velocities), roughness_(roughness) {}

  void set(const std::function<void(MatrixEntries&)>& list_entries) override;
  void solve(const double* rhs, double* x) const override;

  /// Whether a trial solve leaves only round-off. It does not where the penalty is too weak for a pivot.
  bool is_accurate() const;

 private:
  void analyse(MatrixEntries& entries);
  void scale_to_unit_pivots();
  Numbers with_margin() const;

  int rows_;
  int velocities_;
  std::optional<Roughness> roughness_;
  std::vector<int> places_;  // of the rows in `matrix_`, where each pressure follows a velocity near it
  Numbers scales_;           // by place
  SparseMatrix matrix_;
  std::unique_ptr<ScalarSolver> factors_;
};

}  // namespace nsverify::detail
