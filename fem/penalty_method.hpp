// The solves of the continuous interior penalty method.
#pragma once

#include <functional>
#include <memory>

#include "fem/basics/work.hpp"
#include "fem/penalty_forms.hpp"

namespace nsverify {

namespace detail {
class ConstantSystem;
class ScalarSolver;
}  // namespace detail

/// The forms, and the solves of the schemes that use them. Each matrix is factored on first use, and kept.
/// G is `gradient`, and A the part of `a` that holds no g.
class PenaltyMethod : public PenaltyForms {
 public:
  PenaltyMethod(const Space& space, const Problem& problem, double viscosity, double dt,
                const PenaltyWeights& weights);
  ~PenaltyMethod();

  /// A step of another length has its matrices factored anew.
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

  /// So far, without the projections.
  Work work() const { return work_; }

 private:
  using System = std::unique_ptr<const detail::ConstantSystem>;

  System factor_with_diffusion(bool with_pressure) const;
  void remove_mean(Pressure& p) const;

  const Space& space_;
  double nu_;
  double dt_;
  std::vector<bool> on_outflow_;  // by node
  bool enclosed_;
  mutable std::unique_ptr<detail::ScalarSolver> mass_;
  mutable System diffusion_;
  mutable System laplacian_;
  mutable System stokes_;
  mutable Work work_;
};

/// The L2 projection of a function, which needs no boundary condition.
Velocity l2_projection(const Space& space, const Formulas& velocity, double viscosity, double time);
Pressure l2_projection(const Space& space, const Formula& pressure, double viscosity, double time);

}  // namespace nsverify
