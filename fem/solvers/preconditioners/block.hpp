// The preconditioner `block`.
#pragma once

#include "fem/solvers/coupled_system.hpp"
#include "fem/solvers/field_inverse.hpp"
#include "fem/solvers/preconditioner.hpp"
#include "fem/solvers/schur_inverse.hpp"

namespace nsverify {

/// [A, -B^T; 0, -S], with the Schur complement S. For a system of one field it is A alone. For
/// coupled equations it is a sweep of Gauss and Seidel over their parts, with that for each.
class BlockTriangular : public Preconditioner {
 public:
  /// This is the variant that `auto` takes, with the refined inverse of S.
  BlockTriangular(detail::ScalarSolver::Method method, detail::FieldInverse::Kind of_field)
      : BlockTriangular(method, of_field, true) {}
  BlockTriangular(detail::ScalarSolver::Method method, detail::FieldInverse::Kind of_field, bool is_refined)
      : method_(method), kind_(of_field), is_refined_(is_refined) {}
  explicit BlockTriangular(Parameters& parameters);

  /// It acts as in `SchurInverse`, and must be called before the first update.
  void include_convection() { sees_convection_ = true; }

  void update(detail::LinearSystem& system) override;
  void apply(const double* r, double* z) override;
  double bytes(const SpaceSize& size) const override;

 private:
  void sweep_over_parts(const double* r, double* z);

  bool sees_convection_ = false;
  detail::ScalarSolver::Method method_;
  detail::FieldInverse::Kind kind_ = detail::FieldInverse::Kind::whole;
  bool is_refined_ = false;
  detail::FieldInverse field_{method_, kind_};
  detail::SchurInverse schur_{method_, is_refined_};
  const detail::FieldSystem* system_ = nullptr;
  const detail::FlowSystem* flow_ = nullptr;  // the same, if it has a pressure
  Numbers load_;
  const detail::CoupledSystem* coupled_ = nullptr;
  std::vector<std::unique_ptr<BlockTriangular>> of_parts_;
};

}  // namespace nsverify
