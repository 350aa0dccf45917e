// Try: nsverify run --scheme cn-ab2 --problem travelling-wave
#include <cmath>

#include "schemes/common/crank_nicolson.hpp"

namespace nsverify {
namespace {

class CnAb2 : public StandardScheme {
 public:
  explicit CnAb2(Parameters& parameters) : StandardScheme(parameters), forcing_(parameters) {}

  State advance(const Step& step) const override {
    const auto b = [&](const Velocity& u) { return convection(step, step.convecting(u)) * u; };
    const Load convected = step.number == 1 ? b(step.u()) : 1.5 * b(step.u()) - 0.5 * b(step.u(1));
    const Operator inertia = step.mass / step.dt;
    const Operator half = diffusion(step, step.convecting(Extrapolation("linear")(step))) / 2;
    return state_at_midpoint(
        step, step.solve({inertia + half, (inertia - half) * step.u() - convected + forcing_(step)}));
  }

  Bounds bounds(double k) const override {
    return taylor_hood_bounds(
        k, {{{.dt = 2}}, "its truncation error, where it is stable", Footing::assumed},
        TimeError{{{.dt = 1.5}}, "the order of cnle, which has the same first step", Footing::assumed});
  }
  bool steady_state_depends_on_dt() const override { return false; }
  std::set<Property> claims() const override { return usual_claims_and({}); }

  // A wave of frequency w grows by 1 + (w dt)^4 / 4 in a step, and so by less than e in unit time if
  // dt < 1.6 / w^(4/3). The highest that the mesh holds is below 2 k^2 / h.
  std::optional<CourantCondition> courant_condition(int k) const override {
    return CourantCondition{1.6 / std::pow(2 * k * k, 4.0 / 3), 4.0 / 3};
  }

  // This follows from von Neumann's analysis, in which the shortest waves decide.
  double viscous_step_limit() const override { return 1.0 / 3; }
  std::optional<double> declared_time_level() const override { return 0.5; }

 private:
  HalfStepForcing forcing_;
};

const Register<CnAb2> registered({
    .name = "cn-ab2",
    .summary =
        "Crank-Nicolson with explicit Adams-Bashforth convection: a constant matrix, but a limit on dt",
    .source = "Ingram, section 1.2",
    .equations = "((u^(n+1) - u^n)/dt, v) + nu (grad U, grad v) - (p, div v)\n"
                 "  = (f, v) - 3/2 b(u^n, u^n, v) + 1/2 b(u^(n-1), u^(n-1), v)\n"
                 "(q, div u^(n+1)) = 0\n"
                 "U = (u^(n+1) + u^n)/2;  the first step has b(u^0, u^0, v)",
});

}  // namespace
}  // namespace nsverify
