// Try: nsverify run --scheme cnle --problem travelling-wave
#include "schemes/common/crank_nicolson.hpp"

namespace nsverify {
namespace {

class Cnle : public StandardScheme {
 public:
  explicit Cnle(Parameters& parameters)
      : StandardScheme(parameters), convecting_(parameters), forcing_(parameters) {}

  State advance(const Step& step) const override {
    const Operator inertia = step.mass / step.dt;
    const Load f = forcing_(step);
    const Flow flow = convecting_.solve(step, [&](const Velocity& w) {
      const Operator half = transport(step, w) / 2;
      return Equation{inertia + half, (inertia - half) * step.u() + f};
    });
    return state_at_midpoint(step, flow);
  }

  Bounds bounds(double k) const override { return convecting_.bounds(k, {}, forcing_.is_average()); }
  bool steady_state_depends_on_dt() const override { return false; }
  std::set<Property> claims() const override {
    using enum Property;
    return usual_claims_and({a_stability, energy_stability});
  }
  std::size_t history_length() const override { return convecting_.history_length(); }
  std::optional<double> declared_time_level() const override { return 0.5; }

 private:
  ConvectingVelocity convecting_;
  HalfStepForcing forcing_;
};

const Register<Cnle> registered({
    .name = "cnle",
    .summary = "Crank-Nicolson with an extrapolated convecting velocity: one linear solve per step",
    .source = "Labovsky, Layton, Manica, Neda and Rebholz, (1.6) with alpha = 0; Ingram, (17)",
    .equations = "((u^(n+1) - u^n)/dt, v) + nu (grad U, grad v) + b(w, U, v) - (p, div v) = (f, v)\n"
                 "(q, div u^(n+1)) = 0\n"
                 "U = (u^(n+1) + u^n)/2,  w = 3/2 u^n - 1/2 u^(n-1)",
});

}  // namespace
}  // namespace nsverify
