// Which preconditioner the solver `auto` takes, and when it builds it anew.
#pragma once

#include <memory>
#include <optional>

#include "fem/solvers/matrix_copy.hpp"
#include "fem/solvers/preconditioner.hpp"

namespace nsverify::detail {

/// Every choice here rests on sizes and counts, never on a clock, so that results repeat.
class KeptPreconditioner {
 public:
  static constexpr int longest_cycle_of_all = 60;

  /// In 3D the factors of the blocks fill too much from so many unknowns on, and multigrid replaces them.
  static constexpr double usual_dofs_for_multigrid = 1.5e6;

  explicit KeptPreconditioner(double dofs_for_multigrid = usual_dofs_for_multigrid)
      : dofs_for_multigrid_(dofs_for_multigrid) {}

  /// Without inertia the blocks' Schur complement misses the convection, so it begins with whole factors.
  void expect_steady_jacobians() { is_steady_ = true; }

  /// Call it before a solve. It returns whether the preconditioner is as good as new for this matrix.
  bool prepare(LinearSystem& system);
  void apply(const LinearSystem& system, const double* r, double* z);

  int longest_cycle() const { return stage_ == Stage::whole ? 25 : longest_cycle_of_all; }

  /// Books a cycle that has lowered the residual by so many decimal digits.
  void count(int iterations, double digits) {
    iterations_since_renewal_ += iterations;
    digits_since_renewal_ += digits;
  }

  void renew(LinearSystem& system);

  /// Takes a preconditioner that copes with stronger convection. Returns false if there is none.
  bool strengthen(LinearSystem& system);

  static double bytes(const SpaceSize& size);

 private:
  /// The stages are listed from the cheapest to the strongest.
  enum class Stage { from_weights, blocks, rough, whole };

  Stage first_stage(const LinearSystem& system) const;
  void begin(Stage stage, const LinearSystem& system);
  bool rough_factors_would_pay(const LinearSystem& system) const;
  int iterations_between_renewals(const LinearSystem& system) const;

  double dofs_for_multigrid_;
  std::unique_ptr<Preconditioner> preconditioner_;
  MatrixCopy preconditioned_;
  Stage stage_ = Stage::blocks;
  std::optional<double> mass_weight_;
  bool is_steady_ = false;
  int iterations_since_renewal_ = 0;
  double digits_since_renewal_ = 0;
};

}  // namespace nsverify::detail
