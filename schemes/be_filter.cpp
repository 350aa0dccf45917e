// Try: nsverify run --scheme bece --scheme be-filter --problem crossed-waves
#include "schemes/common/backward_differences.hpp"
#include "schemes/common/standard_scheme.hpp"

namespace nsverify {
namespace {

class BeFilter : public StandardScheme {
 public:
  using StandardScheme::StandardScheme;

  State advance(const Step& step) const override {
    const Operator inertia = step.mass / step.dt;
    const auto [order, weight, past, w] = backward_difference(step, 2);
    const auto [z, p] =
        step.solve({inertia + transport(step, w), inertia * step.u() + step.forcing(step.at_end())},
                   step.boundary_values(step.t_new));
    // The filter's factor is 1/3 on equal steps, and 0 in the first.
    return state(step, {z - (1 - 1 / weight) * (z - w), p}, z, step.at_end());
  }

  Bounds bounds(double k) const override {
    return taylor_hood_bounds(
        k, {{{.dt = 2}}, "DeCaria, Layton and Zhao, for implicit convection", Footing::assumed});
  }
  bool steady_state_depends_on_dt() const override { return false; }
  std::set<Property> claims() const override {
    using enum Property;
    return usual_claims_and({a_stability});
  }
  std::optional<double> declared_time_level() const override { return 1; }
};

const Register<BeFilter> registered({
    .name = "be-filter",
    .summary = "backward Euler, raised to second order by a time filter of one line",
    .source =
        "DeCaria, Layton and Zhao (2020), A time-accurate, adaptive discretization for fluid flow problems",
    .equations =
        "((z - u^n)/dt, v) + nu (grad z, grad v) + b(2 u^n - u^(n-1), z, v) - (p, div v) = (f(t^(n+1)), v)\n"
        "(q, div z) = 0\n"
        "u^(n+1) = z - (z - 2 u^n + u^(n-1))/3, on the boundary too;  the first step is bece",
});

}  // namespace
}  // namespace nsverify
