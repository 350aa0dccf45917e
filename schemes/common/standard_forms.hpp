// The field's standard terms, as forms at the quadrature points.
#pragma once

#include "schemes/common/step.hpp"

namespace nsverify {

/// (div u, div v)
const Operator& grad_div(const Step& step);

/// The form of the convection c(w, z, v). The last two take +|u|^2/2 and -|u|^2/2 into the pressure.
enum class ConvectionForm { skew, convective, rotational, emac };

/// The unknown pressure minus the true one, over |u|^2/2.
double kinetic_share(ConvectionForm form);

/// c(w, u, v), with the term that keeps the condition of an open boundary.
Operator convection_in(ConvectionForm form, const Step& step, const Velocity& w);

/// c(u, z, v): what the Jacobian of c(z, z, v) has besides c(z, u, v).
Operator convection_derivative(ConvectionForm form, const Step& step, const Velocity& z);

/// The sum of `convection_in` and `convection_derivative`, in one pass over the cells.
Operator convection_jacobian(ConvectionForm form, const Step& step, const Velocity& z);

/// `convection_in(form, step, z) * z`, without the matrix.
Load self_convection(ConvectionForm form, const Step& step, const Velocity& z);

/// Smagorinsky's (|grad w| grad u, grad v), its value at u = w = z, and what that one's Jacobian has besides.
Operator eddy_diffusion(const Space& space, const Velocity& w);
Load eddy_load(const Space& space, const Velocity& z);
double eddy_dissipation(const Space& space, const Velocity& z);
Operator eddy_derivative(const Space& space, const Velocity& z);

/// The projection of |u|^2/2 on the pressure's space.
Pressure kinetic_pressure(const Step& step, const Velocity& u);

}  // namespace nsverify
