#pragma once

#include <string>

#include "fem/detail/petsc.hpp"
#include "fem/linear_solver.hpp"
#include "fem/preconditioner.hpp"

namespace nsverify::detail {

/// One of PETSc's Krylov methods, preconditioned from the right, under the one stopping rule: the true
/// residual b - K x, computed anew from x, is at most the target.
class Krylov {
 public:
  struct Goal {
    double residual;  ///< absolute
    int max_iterations;
  };

  /// `restart` is GMRES's.
  explicit Krylov(KSPType type, int restart = 0) : type_(type), restart_(restart) {}
  Krylov(const Krylov&) = delete;  // PETSc holds its address
  Krylov& operator=(const Krylov&) = delete;

  /// Returns why it failed, or nothing. `x` holds the first guess, and never gets worse.
  std::string solve(const SaddleSystem& system, Preconditioner& preconditioner, const Numbers& rhs,
                    Numbers& x, const Goal& goal);

  /// The change that takes a known residual down to the goal, by the method's own estimate. Returns whether
  /// it does.
  bool correct(const SaddleSystem& system, Preconditioner& preconditioner, const Numbers& residual,
               Numbers& change, const Goal& goal);

  const KrylovRecord& record() const { return record_; }

  /// The ratio of the extreme singular values of the Hessenberg matrix, after GMRES on an irregular
  /// right-hand side. It bounds the condition number of K P^-1 from below.
  static double condition_number(const SaddleSystem& system, Preconditioner& preconditioner);
  static constexpr int condition_iterations = 300;

 private:
  void attach(const SaddleSystem& system, Preconditioner& preconditioner);
  KSPConvergedReason iterate(const Numbers& rhs, Numbers& x, const Goal& goal);

  KSPType type_;
  int restart_;
  const SaddleSystem* system_ = nullptr;
  Preconditioner* preconditioner_ = nullptr;
  double rhs_norm_ = 1;
  KrylovRecord record_;
  OwnedMat matrix_;
  OwnedKsp method_;
};

}  // namespace nsverify::detail
