#pragma once

#include <functional>
#include <memory>
#include <string>

#include "fem/boundary_values.hpp"
#include "fem/linear_solver.hpp"

namespace nsverify {

struct Effort {
  int nonlinear_iterations = 0;
};

/// Solves equations on one space with one set of boundary conditions.
class SaddlePointSolver {
 public:
  /// `solver` is `NAME[:key=value,...]`.
  SaddlePointSolver(const Space& space, const BoundaryValues& boundary, const std::string& solver);
  ~SaddlePointSolver();

  /// With the boundary values of `time`. In an enclosed flow the pressure has mean zero. Throws Breakdown.
  Flow solve(const Equation& equation, double time, const Flow& guess);

  /// The velocity u that solves `linearised(u)`, by Picard's iteration with Anderson's acceleration.
  /// Throws Breakdown if it does not converge.
  Flow solve_nonlinear(const std::function<Equation(const Velocity&)>& linearised, double time, const Flow& guess);

  /// What the solves since the last call took.
  Effort take_effort() { return std::exchange(effort_, {}); }

 private:
  Numbers prepare(const Equation& equation, const Velocity& boundary_values);

  Effort effort_;
  const BoundaryValues& boundary_;
  std::unique_ptr<detail::SaddleSystem> system_;
  std::unique_ptr<LinearSolver> solver_;
};

}  // namespace nsverify
