// Try: nsverify run --scheme sdirk2 --problem crossed-waves
#include <algorithm>
#include <numbers>

#include "problems/data_traits.hpp"
#include "problems/problem_file.hpp"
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

  // The first stage errs by dt^2 u_tt inside, and not on a wall. Where u_tt is not zero there, that leaves a
  // layer of height dt^2 and width (nu dt)^(1/2), whose gradient has the L2 norm dt^(2 - 1/4).
  Bounds bounds_on(const Problem& problem, double k) const override {
    Bounds all = StandardScheme::bounds_on(problem, k);
    if (problem.dimension() > 0 && !wall_values_change(problem, default_number(problem, "viscosity"),
                                                       default_number(problem, "end_time")))
      return all;
    for (const auto* quantity : {"u_h1", "u_l2h1"}) {
      std::ranges::replace(all[quantity].terms, Term{.dt = 2}, Term{.dt = 1.75});
      all[quantity].source = "the boundary layer of its first stage, where wall values change in time";
    }
    return all;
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
