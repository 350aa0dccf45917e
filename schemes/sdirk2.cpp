// Try: nsverify run --scheme sdirk2 --problem crossed-waves
#include <numbers>

#include "schemes/common/standard_scheme.hpp"

namespace nsverify {
namespace {

class Sdirk2 : public StandardScheme {
 public:
  using StandardScheme::StandardScheme;

  State advance(const Step& step) const override {
    constexpr double g = 1 - 1 / std::numbers::sqrt2;
    const Operator inertia = step.mass / (g * step.dt);
    const auto euler_step = [&](const Velocity& from, double time) {
      const Load rhs = inertia * from + step.forcing(Step::at(time));
      const auto equation = [&](const Velocity& u) {
        return Equation{inertia + transport(step, u, time), rhs};
      };
      return step.solve_nonlinear(equation, step.boundary_values(time));
    };
    const Velocity u1 = euler_step(step.u(), step.t_old + g * step.dt).velocity;
    return state_at_end(step, euler_step(step.u() + (1 - g) / g * (u1 - step.u()), step.t_new));
  }

  Bounds bounds(double k) const override {
    Bounds all = taylor_hood_bounds(k, {{{.dt = 2}}, "the method's classical order", Footing::assumed});
    all["p_l2"] = all["p_mean_l2"] = {{{.h = k}, {.dt = 1}}, "its stage order", Footing::assumed};
    return all;
  }
  bool steady_state_depends_on_dt() const override { return false; }
  std::set<Property> claims() const override {
    using enum Property;
    return usual_claims_and({order_on_uneven_steps, a_stability, l_stability});
  }
  bool pressure_lags() const override { return true; }
  Bounds bounds_on(const Problem& problem, double k) const override {
    return bounds_with_layer(problem, k, 2);
  }
};

const Register<Sdirk2> registered({
    .name = "sdirk2",
    .summary = "the L-stable diagonally implicit Runge-Kutta method of two stages, each fully implicit",
    .source = "the tableau 'SDIRK 2 Stage 2nd order' in the manual of Trilinos Tempus",
    .equations =
        "E(u, from, t): ((u - from)/(g dt), v) + nu (grad u, grad v) + b(u, u, v) - (p, div v) = (f(t), v),\n"
        "  (q, div u) = 0, with the boundary values of t;  g = 1 - 1/sqrt(2)\n"
        "E(U1, u^n, t^n + g dt), then E(u^(n+1), u^n + (1 - g)/g (U1 - u^n), t^(n+1))",
});

}  // namespace
}  // namespace nsverify
