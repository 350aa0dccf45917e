// The discrete initial velocity.
#pragma once

#include "fem/saddle_point.hpp"

namespace nsverify {

/// The L2 projection of a function, which needs no boundary condition.
Velocity l2_projection(const Space& space, const Formulas& velocity, double viscosity, double time);
Pressure l2_projection(const Space& space, const Formula& pressure, double viscosity, double time);

/// Brezzi and Pitkaeranta's term h^2/10 (grad p, grad q), which makes Stokes's problem regular on elements of
/// equal order. Nothing on the others.
std::optional<PressureOperator> equal_order_penalty(const Space& space);

/// u0 with (grad(u0 - u(0)), grad v) - (r, div v) = 0 and (q, div u0) + pressure_jumps J(r, q) = 0, and the
/// boundary values of time 0. In a box without walls it has the mean of u(0). Elements of equal order get
/// their penalty. `with_pressure` makes it the projection of the solution's (u(0), p(0)): then r is
/// (p0 - p(0))/nu, and the jumps are those of p0. Another `time` stands for 0 in all of this.
Velocity project_initial_velocity(const Space& space, const Problem& problem, double viscosity,
                                  SaddlePointSolver& solver, double pressure_jumps = 0,
                                  bool with_pressure = false, double time = 0);

}  // namespace nsverify
