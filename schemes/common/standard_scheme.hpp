// The parameters `grad-div`, `smagorinsky` and `convection`, for any scheme on stable elements.
#pragma once

#include "schemes/common/scheme.hpp"
#include "schemes/common/standard_bounds.hpp"
#include "schemes/common/standard_forms.hpp"

namespace nsverify {

/// A scheme that writes `transport` for its viscous and convective terms, and `state` for its result.
class StandardScheme : public Scheme {
 public:
  explicit StandardScheme(Parameters& parameters);

  void check_problem(const Problem& problem, const RunSettings& settings) const override;

  /// With Smagorinsky's h^2, and on a weaker footing with any of these parameters.
  Bounds bounds_on(const Problem& problem, double k) const override;

  /// Newton's step for the Navier-Stokes equations with `transport`. Other systems and ensembles have none.
  std::optional<State> newton_step(const Step& step) const override;

 protected:
  /// That step's equation for the flow.
  Equation newton_equation(const Step& step) const;

  /// `diffusion` and `convection` under w, or under Oseen's field as `Step::convecting` gives it.
  Operator transport(const Step& step, const Velocity& w) const;
  Operator transport(const Step& step, const Velocity& w, double time) const;

  /// nu (grad u, grad v), with grad-div and the eddy viscosity.
  Operator diffusion(const Step& step, const Velocity& convecting) const;
  Operator convection(const Step& step, const Velocity& convecting) const;

  ConvectionForm convection_form() const { return form_; }

  /// For `claims`: these, the order with any boundary and in 3D, and of these the energy's stability only if
  /// the convection is skew-symmetric.
  std::set<Property> usual_claims_and(std::set<Property> others) const;

  /// `bounds_on` for a Runge-Kutta method whose first stage errs by dt^order inside, and not on a wall. Where
  /// wall values change in time, that leaves a layer of this height and of width (nu dt)^(1/2), whose
  /// gradient has the L2 norm dt^(order - 1/4).
  Bounds bounds_with_layer(const Problem& problem, double k, double order) const;

  /// What the Jacobian of `transport(step, z) * z` has besides `transport(step, z)`.
  Operator transport_derivative(const Step& step, const Velocity& z) const;

  /// `transport(step, z) * z`, without the matrix, and its Jacobian.
  Load transported(const Step& step, const Velocity& z) const;
  Operator transport_jacobian(const Step& step, const Velocity& z) const;

  /// From the solved flow, and the velocity z that `transport` acted on. It gives the true pressure, and adds
  /// what these terms dissipate.
  State state(const Step& step, Flow flow, const Velocity& z, TimeLevels pressure_time,
              double dissipation = 0) const;

  /// These take z = u^(n+1) and a pressure at the new time, or the mean of both ends and the half step.
  State state_at_end(const Step& step, const Flow& flow, double dissipation = 0) const;
  State state_at_midpoint(const Step& step, const Flow& flow) const;

  /// p^n as the equations had it, for a z = u^n.
  Pressure last_unknown_pressure(const Step& step) const;

 private:
  double eddy_factor(const Step& step) const { return smagorinsky_ * step.h * smagorinsky_ * step.h; }

  double grad_div_;
  double smagorinsky_;
  ConvectionForm form_;
};

}  // namespace nsverify
