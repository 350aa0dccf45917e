// The preconditioner `block`.
#pragma once

#include <optional>

#include "fem/solvers/field_inverse.hpp"
#include "fem/solvers/gauss_seidel.hpp"
#include "fem/solvers/preconditioner.hpp"

namespace nsverify {

namespace detail {
class FlowSystem;
}

/// [A, -B^T; 0, -S], with Cahouet and Chabard's S^-1 = m L^-1 + nu M^-1 for A = m mass + nu stiffness + ...
/// For a system of one field it is A alone.
class BlockTriangular : public Preconditioner {
 public:
  /// With `two_level`, the method inverts the velocity's block only in the pressure's space. `from_weights`
  /// then takes no entries of it, and leaves its convection out.
  BlockTriangular(detail::ScalarSolver::Method method, bool two_level, bool from_weights = false)
      : method_(method), two_level_(two_level), from_weights_(from_weights) {}
  explicit BlockTriangular(Parameters& parameters);

  void update(detail::LinearSystem& system) override;
  void apply(const double* r, double* z) override;
  double bytes(const SpaceSize& size) const override;

 private:
  void update_schur_complement();
  void set_laplacian(double shift);

  detail::ScalarSolver::Method method_;
  bool two_level_ = false;
  bool from_weights_ = false;
  detail::FieldInverse field_{method_, two_level_};
  const detail::LinearSystem* system_ = nullptr;
  const detail::FlowSystem* flow_ = nullptr;  // the same, if it has a pressure
  double laplacian_factor_ = 0;
  double mass_factor_ = 0;
  double shift_ = 0;
  std::unique_ptr<detail::ScalarSolver> laplacian_;
  std::optional<detail::GaussSeidel> mass_;
  Numbers pressure_;
  Numbers scratch_;
};

}  // namespace nsverify
