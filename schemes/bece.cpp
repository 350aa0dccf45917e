// Try: nsverify run --scheme bece --problem travelling-wave
#include "schemes/common/standard_scheme.hpp"

namespace nsverify {
namespace {

class Bece : public StandardScheme {
 public:
  using StandardScheme::StandardScheme;

  State advance(const Step& step) const override {
    const Operator inertia = step.mass / step.dt;
    const Flow flow =
        step.solve({inertia + transport(step, step.u()), inertia * step.u() + step.forcing(step.at_end())});
    const Velocity change = flow.velocity - step.u();
    return state_at_end(step, flow, step.space.apply(inertia * change, change) / 2);
  }

  Bounds bounds(double k) const override {
    const TimeError first_order{{{.dt = 1}}, "its truncation error", Footing::assumed};
    return taylor_hood_bounds(k, first_order, first_order);
  }
  bool steady_state_depends_on_dt() const override { return false; }
  std::set<Property> claims() const override {
    using enum Property;
    return usual_claims_and({order_on_uneven_steps, a_stability, l_stability, energy_stability});
  }
  std::optional<double> declared_time_level() const override { return 1; }
};

const Register<Bece> registered({
    .name = "bece",
    .summary = "backward Euler with the last velocity convecting: first order, one linear solve per step",
    .source = "Ingram, (9)",
    .equations = "((u^(n+1) - u^n)/dt, v) + nu (grad u^(n+1), grad v) + b(u^n, u^(n+1), v) - (p, div v) = "
                 "(f(t^(n+1)), v)\n"
                 "(q, div u^(n+1)) = 0",
});

}  // namespace
}  // namespace nsverify
