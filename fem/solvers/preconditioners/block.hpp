// The preconditioner `block`.
#pragma once

#include "fem/solvers/field_inverse.hpp"
#include "fem/solvers/preconditioner.hpp"
#include "fem/solvers/schur_inverse.hpp"

namespace nsverify {

/// [A, -B^T; 0, -S], with the Schur complement S. For a system of one field it is A alone.
class BlockTriangular : public Preconditioner {
 public:
  /// For `auto`, with the refined inverse of S.
  BlockTriangular(detail::ScalarSolver::Method method, detail::FieldInverse::Kind of_field)
      : method_(method), kind_(of_field), schur_(method, true) {}
  explicit BlockTriangular(Parameters& parameters);

  void update(detail::LinearSystem& system) override;
  void apply(const double* r, double* z) override;
  double bytes(const SpaceSize& size) const override;

 private:
  detail::ScalarSolver::Method method_;
  detail::FieldInverse::Kind kind_ = detail::FieldInverse::Kind::whole;
  detail::FieldInverse field_{method_, kind_};
  detail::SchurInverse schur_{method_, false};
  const detail::LinearSystem* system_ = nullptr;
  const detail::FlowSystem* flow_ = nullptr;  // the same, if it has a pressure
  Numbers load_;
};

}  // namespace nsverify
