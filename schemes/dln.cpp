// Try: nsverify run --scheme dln --problem crossed-waves --cells 32 --sweep tolerance=1e-4,1e-5,1e-6
#include <cmath>

#include "schemes/common/dln_weights.hpp"
#include "schemes/common/standard_scheme.hpp"
#include "schemes/common/step_control.hpp"

namespace nsverify {
namespace {

class Dln : public StandardScheme {
 public:
  explicit Dln(Parameters& parameters)
      : StandardScheme(parameters),
        delta_(parameters.number("delta", "2/3",
                                 "the method's parameter, from 0 to 1; with 1 it is the midpoint rule",
                                 Range::non_negative)),
        control_(parameters) {
    if (delta_ > 1) refuse("parameter 'delta': {:g} is above 1", delta_);
  }

  State advance(const Step& step) const override {
    const State& before = step.history[step.number == 1 ? 0 : 1];
    const DlnWeights weights(delta_, step.dt, step.t_old - before.time);
    const auto past = [&](const auto& of) { return of[1] * step.u() + of[2] * before.flow.velocity; };
    const auto whole = [&](const auto& of, const Velocity& u) { return of[0] * u + past(of); };
    const double time =
        weights.leg[0] * step.t_new + weights.leg[1] * step.t_old + weights.leg[2] * before.time;
    const Load known = step.forcing(Step::at(time)) - step.mass * past(weights.rate);
    const Flow flow = step.solve_nonlinear([&](const Velocity& u) {
      const Operator terms = transport(step, step.number == 1 ? step.u() : whole(weights.leg, u), time);
      return Equation{weights.rate[0] * step.mass + weights.leg[0] * terms,
                      known - terms * past(weights.leg)};
    });
    const auto square = [&](const Velocity& u) { return std::pow(step.space.norm(u), 2); };
    State next = state(step, flow, whole(weights.leg, flow.velocity), Step::at(time),
                       square(whole(weights.loss, flow.velocity)));
    next.kept = {
        {"modified_energy", ((1 + delta_) * square(flow.velocity) + (1 - delta_) * square(step.u())) / 4}};
    return control_.judged(step, next, [&](const Velocity& w, double at) { return transport(step, w, at); });
  }

  Bounds bounds(double k) const override {
    return taylor_hood_bounds(k, {{{.dt = 2}}, "the method's classical order", Footing::assumed});
  }
  bool steady_state_depends_on_dt() const override { return false; }
  std::set<Property> claims() const override {
    using enum Property;
    return usual_claims_and({order_on_uneven_steps, a_stability, energy_stability});
  }
  bool chooses_steps() const override { return control_.is_on(); }
  std::size_t history_length() const override { return 3; }

 private:
  double delta_;
  StepControl control_;
};

const Register<Dln> registered({
    .name = "dln",
    .summary = "the one-leg two-step method that is stable on any steps; with a tolerance it chooses them",
    .source =
        "Dahlquist, Liniger and Nevanlinna (1983); for this equation, Layton, Pei, Qin and Trenchea (2022)",
    .equations =
        "(sum_j alpha_j u^(n+1-j), v)/k + nu (grad U, grad v) + b(U, U, v) - (p, div v) = (f(t), v)\n"
        "(q, div u^(n+1)) = 0;  U and t are the sums with weights beta_j;  the first step is bece",
});

}  // namespace
}  // namespace nsverify
