// Try: nsverify run --scheme cnle --scheme cnfe --problem travelling-wave
#include "schemes/common/crank_nicolson.hpp"

namespace nsverify {
namespace {

class Cnfe : public StandardScheme {
 public:
  explicit Cnfe(Parameters& parameters)
      : StandardScheme(parameters),
        forcing_(parameters),
        iteration_(parameters.option(
            "iteration", {"auto", "picard", "newton"},
            "auto takes Newton's method for emac and rotational, and Picard's iteration otherwise")) {}

  State advance(const Step& step) const override {
    const Operator inertia = step.mass / step.dt;
    const Load f = forcing_(step);
    const auto picard = [&](const Velocity& u_new) {
      const Operator half = transport(step, (u_new + step.u()) / 2) / 2;
      return Equation{inertia + half, (inertia - half) * step.u() + f};
    };
    const auto residual = [&](const Velocity& u_new) {
      return inertia * (u_new - step.u()) + transported(step, (u_new + step.u()) / 2) - f;
    };
    const auto jacobian = [&](const Velocity& u_new) {
      return inertia + transport_jacobian(step, (u_new + step.u()) / 2) / 2;
    };
    const bool by_newton =
        iteration_ == "auto" ? kinetic_share(convection_form()) != 0 : iteration_ == "newton";
    return state_at_midpoint(
        step, by_newton ? step.solve_newton({residual, jacobian}) : step.solve_nonlinear(picard));
  }

  Bounds bounds(double k) const override {
    const bool is_his = forcing_.is_average();
    return taylor_hood_bounds(
        k,
        {{{.dt = 2}},
         is_his ? "Ingram, Theorem A.1" : "Ingram, Theorem A.1 for the averaged f",
         is_his ? Footing::proved : Footing::standard,
         true},
        TimeError{{{.dt = 2}}, "the order of cnle with a nonlinear first step", Footing::assumed});
  }
  bool steady_state_depends_on_dt() const override { return false; }
  std::set<Property> claims() const override {
    using enum Property;
    // Newton's iteration does not converge on the longest steps.
    return usual_claims_and(iteration_ == "newton"
                                ? std::set{order_on_uneven_steps, a_stability}
                                : std::set{order_on_uneven_steps, a_stability, energy_stability});
  }
  std::optional<double> declared_time_level() const override { return 0.5; }

 private:
  HalfStepForcing forcing_;
  std::string iteration_;
};

const Register<Cnfe> registered({
    .name = "cnfe",
    .summary = "the fully nonlinear Crank-Nicolson scheme",
    .source = "Ingram, Remark 2.2",
    .equations = "((u^(n+1) - u^n)/dt, v) + nu (grad U, grad v) + b(U, U, v) - (p, div v) = (f, v)\n"
                 "(q, div u^(n+1)) = 0\n"
                 "U = (u^(n+1) + u^n)/2",
});

}  // namespace
}  // namespace nsverify
