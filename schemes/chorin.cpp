// Try: nsverify run --scheme chorin --problem crossed-waves
#include "schemes/common/projection_scheme.hpp"

namespace nsverify {
namespace {

class Chorin : public ProjectionScheme {
 public:
  using ProjectionScheme::ProjectionScheme;

  State advance(const Step& step) const override {
    // -(grad s^n, v)/dt = (p^n, div v)
    const Operator inertia = step.mass / step.dt;
    const Load push = step.space.pressure_load(last_unknown_pressure(step));
    const Velocity u = step.solve_velocity(inertia + transport(step, step.u()),
                                           inertia * step.u() + push + step.forcing(step.at_end()));
    return state_at_end(step, {u, potential_of(step, u) / step.dt});
  }

  Bounds bounds(double k) const override {
    return projection_bounds(k, 1, 0.5,
                             "the splitting's error, and the layer that the Neumann condition of p leaves");
  }
  std::optional<double> declared_time_level() const override { return 1; }
};

const Register<Chorin> registered({
    .name = "chorin",
    .summary = "the first projection method: a step without the pressure, and then a Poisson problem",
    .source = "Chorin (1968) and Temam (1969), as in Guermond and Shen (2004), section 1",
    .equations = "((u^(n+1) - (u^n - grad s^n))/dt, v) + nu (grad u^(n+1), grad v) + b(u^n, u^(n+1), v) = "
                 "(f(t^(n+1)), v)\n"
                 "(grad s^(n+1), grad q) = -(div u^(n+1), q),  p = s^(n+1)/dt,  s^0 = 0",
});

}  // namespace
}  // namespace nsverify
