// Try: nsverify run --scheme cip-imex --problem taylor-green --viscosity 1e-5
#include "schemes/common/interior_penalty.hpp"

namespace nsverify {
namespace {

class CipImex : public InteriorPenaltyScheme {
 public:
  explicit CipImex(Parameters& parameters) : InteriorPenaltyScheme(parameters, "") {}
  std::optional<double> declared_time_level() const override { return 0.5; }

 private:
  State advance(const Step& step, const PenaltyMethod& forms, const Extrapolated& star) const override {
    const auto c = forms.c(step.convecting(star.u), star.u, star.g_at);
    const Load known = step.forcing(step.at_midpoint()) - forms.a(step.u(), step.mean_of_ends()) - c.load;
    const Flow flow = forms.stokes(known, step.u(), step.t_new);
    return {flow, step.at_midpoint(), c.dissipation + forms.dissipation(flow.pressure)};
  }
};

const Register<CipImex> registered({
    .name = "cip-imex",
    .summary = "interior penalties on equal-order elements, with explicit convection: one constant matrix",
    .source = "Burman, Garg and Guzman, (3.2) and (3.3)",
    .equations = "((u^(n+1) - u^n)/dt, v) + a(U, v) + c(u*; u*, v) + (grad p, v) = (f, v)\n"
                 "-(u^(n+1), grad q) + <g.n, q> + s_p(p, q) = 0\n"
                 "U = (u^(n+1) + u^n)/2,  u* = 3/2 u^n - 1/2 u^(n-1)",
});

}  // namespace
}  // namespace nsverify
