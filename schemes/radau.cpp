// Try: nsverify run --scheme radau --problem crossed-waves --element Q3Q2
#include "schemes/common/standard_bounds.hpp"
#include "schemes/common/standard_scheme.hpp"

namespace nsverify {
namespace {

class Radau : public StandardScheme {
 public:
  using StandardScheme::StandardScheme;

  State advance(const Step& step) const override {
    // The inverse of Butcher's matrix [5/12, -1/12; 3/4, 1/4].
    constexpr std::array<std::array<double, 2>, 2> inverse{{{1.5, 0.5}, {-4.5, 2.5}}};
    const std::array times{step.t_old + step.dt / 3, step.t_new};
    const Operator inertia = step.mass / step.dt;

    CoupledEquations system;
    const std::array stages{system.add(step.unknown_flow(times[0])), system.add(step.unknown_flow(times[1]))};
    std::array<Load, 2> known;
    for (const int i : {0, 1}) {
      system.couple(stages[i], stages[1 - i], inverse[i][1 - i] * inertia);
      known[i] = (inverse[i][0] + inverse[i][1]) * (inertia * step.u()) + step.forcing(Step::at(times[i]));
    }
    step.solve_nonlinear(system, [&] {
      for (const int i : {0, 1})
        system.set(
            stages[i],
            {inverse[i][i] * inertia + transport(step, system[stages[i]].velocity, times[i]), known[i]});
    });
    return state_at_end(step, system[stages[1]]);
  }

  Bounds bounds(double k) const override {
    Bounds all = taylor_hood_bounds(k, {{{.dt = 3}}, "the method's classical order", Footing::assumed});
    all["p_l2"] = all["p_mean_l2"] = {{{.h = k}, {.dt = 2}}, "its stage order", Footing::assumed};
    return all;
  }
  Bounds bounds_on(const Problem& problem, double k) const override {
    return bounds_with_layer(problem, k, 3);
  }
  bool steady_state_depends_on_dt() const override { return false; }
  bool pressure_lags() const override { return true; }
  std::set<Property> claims() const override {
    using enum Property;
    return usual_claims_and({order_on_uneven_steps, a_stability, l_stability});
  }
};

const Register<Radau> registered({
    .name = "radau",
    .summary = "the L-stable Runge-Kutta method Radau IIA of order 3, whose two stages are solved together",
    .source = "collocation at 1/3 and 1",
    .equations = "sum_j W_ij ((U_j - u^n)/dt, v) + nu (grad U_i, grad v) + b(U_i, U_i, v) - (P_i, div v) = "
                 "(f(t_i), v)\n"
                 "(q, div U_i) = 0, with the boundary values of t_i = t^n + dt/3 and t^(n+1)\n"
                 "W = [3/2, 1/2; -9/2, 5/2],  u^(n+1) = U_2,  p = P_2",
});

}  // namespace
}  // namespace nsverify
