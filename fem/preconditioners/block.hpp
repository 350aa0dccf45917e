#pragma once

#include <optional>

#include "fem/detail/scalar_solver.hpp"
#include "fem/preconditioner.hpp"

namespace nsverify {

/// [A, -B^T; 0, -S], with Cahouet and Chabard's S^-1 = m L^-1 + nu M^-1 for A = m mass + nu stiffness + ...
class BlockTriangular : public Preconditioner {
 public:
  explicit BlockTriangular(detail::ScalarSolver::Method method) : method_(method) {}
  explicit BlockTriangular(Parameters& parameters);

  void update(detail::SaddleSystem& system) override;
  void apply(const double* r, double* z) override;
  double bytes(const SpaceSize& size) const override;

 private:
  void prepare_pressure_solvers();

  detail::ScalarSolver::Method method_;
  const detail::SaddleSystem* system_ = nullptr;
  double mass_weight_ = 0;
  double stiffness_weight_ = 0;
  std::optional<detail::ScalarSolver> velocity_;
  std::optional<detail::ScalarSolver> laplacian_;
  std::optional<detail::ScalarSolver> mass_;
  Numbers pressure_;
  Numbers scratch_;
};

}  // namespace nsverify
