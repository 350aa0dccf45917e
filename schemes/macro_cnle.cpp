// Try: nsverify run --scheme macro-cnle --problem forced-vortex --dt h
#include "schemes/common/extrapolation.hpp"
#include "schemes/common/scheme.hpp"
#include "schemes/common/two_speed_grid.hpp"

namespace nsverify {
namespace {

class MacroCnle : public Scheme {
 public:
  explicit MacroCnle(Parameters& parameters)
      : beta_(parameters.number("beta", "1", "the weight of the pressure's jumps", Range::positive)),
        two_speed_(
            parameters.option("grid", {"two-speed", "uniform"},
                              "T/dt short steps up to sqrt(dt) and then steps of dt, or dt throughout") ==
            "two-speed") {}

  State advance(const Step& step) const override {
    const Operator inertia = step.mass / step.dt;
    const Operator transport = (step.nu * step.stiffness + step.convection(extrapolate_(step))) / 2;
    // (q, div U) + beta J(p, q) = 0, times 2.
    const Flow flow = step.solve({inertia + transport,
                                  (inertia - transport) * step.u() + step.forcing(step.mean_of_ends()),
                                  {.jumps = 2 * beta_, .shift = step.u()}});
    return {flow, step.mean_of_ends(), beta_ * step.space.jump_energy(flow.pressure)};
  }

  std::vector<double> times(double end_time, int steps) const override {
    return two_speed_ ? two_speed_grid(end_time, steps) : Scheme::times(end_time, steps);
  }

  Bounds bounds(double /*k*/) const override {
    const std::string source = two_speed_ ? "He and Sun, Theorem 6.5, for the start stokes-with-pressure"
                                          : "the order of the two-speed grid, which a rough start loses";
    const Footing footing = two_speed_ ? Footing::proved : Footing::assumed;
    const Bound in_l2{{{.h = 2}, {.dt = 1.5}}, source, footing};
    const Bound in_h1{{{.h = 1}, {.dt = 0.75}}, source, footing};
    return {{"u_l2", in_l2},    {"u_l2l2", in_l2},
            {"u_maxl2", in_l2}, {"u_h1", in_h1},
            {"u_l2h1", in_h1},  {"u_maxh1", in_h1},
            {"p_l2", in_h1},    {"p_mean_l2", in_h1.weakened(Footing::standard, ", summed")}};
  }

  Strings elements() const override { return {"P1P0", "Q1P0"}; }
  int max_dimension() const override { return 2; }
  double initial_pressure_jumps() const override { return beta_; }
  bool steady_state_depends_on_dt() const override { return false; }
  std::optional<double> declared_time_level() const override { return 0.5; }

 private:
  double beta_;
  bool two_speed_;
  Extrapolation extrapolate_{"linear"};
};

const Register<MacroCnle> registered({
    .name = "macro-cnle",
    .summary = "cnle on the lowest-order elements, with the pressure's jumps inside macroelements penalised",
    .source = "He and Sun, (5.1)",
    .equations = "((u^(n+1) - u^n)/dt, v) + nu (grad U, grad v) + b(w, U, v) - (p, div v) = (f(t^(n+1)) + "
                 "f(t^n), v)/2\n"
                 "(q, div U) + beta sum_e h_e int_e [p][q] = 0, over the edges inside macroelements\n"
                 "U = (u^(n+1) + u^n)/2,  w = 3/2 u^n - 1/2 u^(n-1)",
});

}  // namespace
}  // namespace nsverify
