// Try: nsverify run --scheme pressure-correction --sweep form=rotational,standard --problem crossed-waves
#include "schemes/common/backward_differences.hpp"
#include "schemes/common/projection_scheme.hpp"

namespace nsverify {
namespace {

class PressureCorrection : public ProjectionScheme {
 public:
  explicit PressureCorrection(Parameters& parameters)
      : ProjectionScheme(parameters),
        rotational_(parameters.option("form", {"rotational", "standard"}, "with or without -nu div u in p") ==
                    "rotational") {}

  void start(const Step& step, State& initial) const override {
    initial.flow.pressure = step.initial_pressure();
    initial.kept = {{"s", step.space.zero().pressure}};
  }

  State advance(const Step& step) const override {
    const auto [order, weight, past, w] = backward_difference(step, 2);
    const Numbers of = weights_of_past(step, 2);
    Pressure s_past = of[0] * step.kept<Pressure>("s");
    if (order == 2) s_past.add(of[1], step.kept<Pressure>("s", 1));
    const Pressure p_last = last_unknown_pressure(step);
    const Load push = step.space.pressure_load(p_last + s_past / step.dt);  // -(grad s, v) = (s, div v)
    const Velocity u = step.solve_velocity(weight / step.dt * step.mass + transport(step, w),
                                           step.mass * past / step.dt + push + step.forcing(step.at_end()));
    const Pressure s = potential_of(step, u);
    Pressure p = p_last + weight / step.dt * s;
    if (rotational_) p.add(-step.nu, step.project(step.space.divergence(u)));
    State next = state_at_end(step, {u, step.normalised(p)});
    next.kept = {{"s", s}};
    return next;
  }

  Bounds bounds(double k) const override {
    return projection_bounds(k, 2, rotational_ ? 1.5 : 1, "Guermond and Shen, for Stokes's equations");
  }
  bool steady_state_depends_on_dt() const override { return false; }
  std::optional<double> declared_time_level() const override { return 1; }

 private:
  bool rotational_;
};

const Register<PressureCorrection> registered({
    .name = "pressure-correction",
    .summary = "the incremental projection method with BDF2, in rotational or standard form",
    .source = "Guermond and Shen (2004), On the error estimates for the rotational pressure-correction "
              "projection methods",
    .equations =
        "bdf on the past u^n - grad s^n and u^(n-1) - grad s^(n-1), with p^n for the pressure, gives "
        "u^(n+1)\n"
        "(grad s^(n+1), grad q) = -(div u^(n+1), q)\n"
        "p^(n+1) = p^n + 3 s^(n+1)/(2 dt) - nu P div u^(n+1), where P projects on the pressure's space",
});

}  // namespace
}  // namespace nsverify
