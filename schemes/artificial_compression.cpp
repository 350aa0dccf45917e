// Try: nsverify run --scheme artificial-compression --problem crossed-waves
#include "schemes/common/power_law.hpp"
#include "schemes/common/standard_scheme.hpp"

namespace nsverify {
namespace {

class ArtificialCompression : public StandardScheme {
 public:
  explicit ArtificialCompression(Parameters& parameters)
      : StandardScheme(parameters),
        epsilon_(parameters.read("epsilon", "dt", "a multiple of powers of h and dt", PowerLaw::read)) {}

  void start(const Step& step, State& initial) const override {
    initial.flow.pressure = step.initial_pressure();
  }

  State advance(const Step& step) const override {
    const Operator inertia = step.mass / step.dt;
    const PressureOperator compression = epsilon_(step) / step.dt * step.space.pressure_mass();
    const Flow flow = step.solve({inertia + transport(step, step.u()),
                                  inertia * step.u() + step.forcing(step.at_end()),
                                  {.lhs = compression, .rhs = compression * last_unknown_pressure(step)}});
    const Velocity change = flow.velocity - step.u();
    return state_at_end(step, flow, step.space.apply(inertia * change, change) / 2);
  }

  Bounds bounds(double k) const override {
    TimeError error{
        {{.dt = 1}}, "backward Euler's error, and the model's, which is of size epsilon", Footing::assumed};
    if (epsilon_.factor > 0) error.terms.push_back(epsilon_.powers);
    Bounds all = taylor_hood_bounds(k, error);
    // The start excites sound waves with the energy |u|^2 + epsilon |p|^2, where u is of size epsilon.
    if (epsilon_.factor > 0) {
      all["p_l2"].terms.push_back({epsilon_.powers.h / 2, epsilon_.powers.dt / 2});
      all["p_l2"].source = "the sound waves that the start excites, of height sqrt(epsilon)";
    }
    return all;
  }
  bool steady_state_depends_on_dt() const override { return false; }
  std::optional<double> declared_time_level() const override { return 1; }

 private:
  PowerLaw epsilon_;
};

const Register<ArtificialCompression> registered({
    .name = "artificial-compression",
    .summary = "bece with a slightly compressible fluid",
    .source = "Layton and McLaughlin (arXiv:1907.08235), Doubly-adaptive artificial compression methods",
    .equations =
        "((u^(n+1) - u^n)/dt, v) + nu (grad u^(n+1), grad v) + b(u^n, u^(n+1), v) - (p^(n+1), div v)\n"
        "  = (f(t^(n+1)), v)\n"
        "epsilon (p^(n+1) - p^n, q)/dt + (div u^(n+1), q) = 0",
});

}  // namespace
}  // namespace nsverify
