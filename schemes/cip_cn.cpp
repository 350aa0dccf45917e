// Try: nsverify run --scheme cip-cn --problem forced-vortex
#include "schemes/common/interior_penalty.hpp"

namespace nsverify {
namespace {

class CipCn : public InteriorPenaltyScheme {
 public:
  explicit CipCn(Parameters& parameters) : InteriorPenaltyScheme(parameters, " on cip-imex") {}

  std::optional<CourantCondition> courant_condition(int /*k*/) const override { return std::nullopt; }
  std::optional<double> declared_time_level() const override { return 0.5; }

 private:
  State advance(const Step& step, const PenaltyMethod& forms, const Extrapolated& /*star*/) const override {
    const Load known = step.forcing(step.at_midpoint()) - forms.a(step.u(), step.mean_of_ends());
    PenaltyForms::Convection c{};
    const Flow flow = step.solve_stokes([&](const Velocity& u_new) {
      const Velocity mean = (u_new + step.u()) / 2;
      c = forms.c(step.convecting(mean), mean, step.mean_of_ends());
      return known - c.load;
    });
    return {flow, step.at_midpoint(), c.dissipation + forms.dissipation(flow.pressure)};
  }
};

const Register<CipCn> registered({
    .name = "cip-cn",
    .summary = "cip-imex with implicit convection, solved to convergence: the paper's monolithic reference",
    .source = "Burman, Garg and Guzman, section 6.2",
    .equations = "((u^(n+1) - u^n)/dt, v) + a(U, v) + c(U; U, v) + (grad p, v) = (f, v)\n"
                 "-(u^(n+1), grad q) + <g.n, q> + s_p(p, q) = 0\n"
                 "U = (u^(n+1) + u^n)/2",
});

}  // namespace
}  // namespace nsverify
