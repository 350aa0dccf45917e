// Try: nsverify run --scheme cnle --scheme cnle-stab:alpha=0.5 --problem travelling-wave
#include "schemes/common/crank_nicolson.hpp"

namespace nsverify {
namespace {

class CnleStab : public StandardScheme {
 public:
  explicit CnleStab(Parameters& parameters)
      : StandardScheme(parameters),
        alpha_(parameters.number("alpha", "1", "the artificial viscosity is alpha h", Range::non_negative)),
        convecting_(parameters),
        forcing_(parameters) {}

  State advance(const Step& step) const override {
    // The artificial viscosity is added at the new time and taken away at the old one.
    const Operator inertia = step.mass / step.dt + alpha_ * step.h * step.stiffness;
    const Load f = forcing_(step);
    const Flow flow = convecting_.solve(step, [&](const Velocity& w) {
      const Operator half = transport(step, w) / 2;
      return Equation{inertia + half, (inertia - half) * step.u() + f};
    });
    return state_at_midpoint(step, flow);
  }

  Bounds bounds(double k) const override {
    return convecting_.bounds(k, std::vector<Term>(alpha_ > 0 ? 1 : 0, {.h = 1, .dt = 1}),
                              forcing_.is_average());
  }
  bool steady_state_depends_on_dt() const override { return false; }
  std::set<Property> claims() const override {
    using enum Property;
    return usual_claims_and({a_stability, energy_stability});
  }
  std::size_t history_length() const override { return convecting_.history_length(); }
  double energy_gradient_weight(double h, double dt) const override {
    return alpha_ * h * dt;
  }  // Proposition 5.1
  std::optional<double> declared_time_level() const override { return 0.5; }

 private:
  double alpha_;
  ConvectingVelocity convecting_;
  HalfStepForcing forcing_;
};

const Register<CnleStab> registered({
    .name = "cnle-stab",
    .summary = "cnle with artificial viscosity on the change of the velocity, for easier linear systems",
    .source = "Labovsky, Layton, Manica, Neda and Rebholz, Algorithm 1.1",
    .equations = "((u^(n+1) - u^n)/dt, v) + alpha h (grad(u^(n+1) - u^n), grad v)\n"
                 "  + nu (grad U, grad v) + b(w, U, v) - (p, div v) = (f, v)\n"
                 "(q, div u^(n+1)) = 0\n"
                 "U = (u^(n+1) + u^n)/2,  w = 3/2 u^n - 1/2 u^(n-1)",
});

}  // namespace
}  // namespace nsverify
