// The solves of the continuous interior penalty method.
#pragma once

#include <functional>
#include <memory>

#include "fem/initial_projection.hpp"
#include "fem/penalty_forms.hpp"

namespace nsverify {

namespace detail {
class ScalarSolver;
}  // namespace detail

/// The forms, and the solves of the schemes that use them. Each matrix is made on first use, and kept.
/// G is `gradient`, and A the part of `a` that holds no g.
class PenaltyMethod : public PenaltyForms {
 public:
  /// Without a `solver`, it takes `auto`.
  PenaltyMethod(const Space& space, const Problem& problem, double viscosity, double dt,
                const PenaltyWeights& weights, SaddlePointSolver* solver = nullptr);
  ~PenaltyMethod();

  /// A step of another length has its matrices made anew.
  void set_step(double dt);

  /// u with (u, v) = load(v).
  Velocity project(const Load& load) const;

  /// The change c with (c, v)/dt + A c/2 = load.
  Velocity diffuse(const Load& load) const;

  /// p with (grad p, grad q) = rhs(q), which vanishes at an outflow or else has mean zero.
  Pressure poisson(Numbers rhs) const;

  /// u and p with (u - old, v)/dt + A (u - old)/2 + G p = load, and continuity with the boundary values of
  /// `time`.
  Flow stokes(const Load& load, const Velocity& old, double time) const;

  /// The same where the load depends on u, by Anderson's acceleration around the same factors. Counts its
  /// iterations, and throws Breakdown if they do not converge.
  Flow stokes(const std::function<Load(const Velocity&)>& load, const Velocity& old, double time,
              Velocity guess, int& iterations) const;

 private:
  Operator with_diffusion() const;
  Flow solved(CoupledEquations& system, Numbers load) const;

  const Space& space_;
  double nu_;
  double dt_;
  std::optional<BoundaryValues> own_boundary_;
  std::optional<SaddlePointSolver> own_solver_;
  SaddlePointSolver* solver_;
  mutable std::unique_ptr<detail::ScalarSolver> mass_;
  mutable std::optional<CoupledEquations> diffusion_;
  mutable std::optional<CoupledEquations> laplacian_;
  mutable std::optional<CoupledEquations> stokes_;
};

}  // namespace nsverify
