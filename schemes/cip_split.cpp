// Try: nsverify run --scheme cip-split --problem kelvin-helmholtz --element P2P2 --cells 24
#include "schemes/common/interior_penalty.hpp"

namespace nsverify {
namespace {

class CipSplit : public InteriorPenaltyScheme {
 public:
  explicit CipSplit(Parameters& parameters)
      : InteriorPenaltyScheme(parameters, " on cip-imex", false),
        implicit_(parameters.option("diffusion", {"implicit", "explicit"}, "Algorithm 2, or Algorithm 1") ==
                  "implicit") {}

  void check_problem(const Problem& problem, const RunSettings& /*settings*/) const override {
    for (const Boundary& boundary : problem.boundaries) {
      if (!boundary.traction.empty())
        refuse("{}: cip-split sets the pressure to zero at an open boundary; take cip-imex", boundary.place);
    }
  }
  std::optional<double> declared_time_level() const override { return 0.5; }

 private:
  State advance(const Step& step, const PenaltyMethod& forms, const Extrapolated& star) const override {
    const auto c = forms.c(step.convecting(star.u), star.u, star.g_at);
    const Load inviscid = step.forcing(step.at_midpoint()) - c.load;
    const Velocity r = forms.project(inviscid - forms.a(star.u, star.g_at));
    const Pressure p = forms.poisson(forms.convergence(step.u() + step.dt * r, step.at_end())) / step.dt;
    const Load push = forms.gradient(p);
    const Velocity u_new =
        step.u() + (implicit_ ? forms.diffuse(inviscid - push - forms.a(step.u(), step.mean_of_ends()))
                              : step.dt * (r - forms.project(push)));
    // The splitting has no penalty on the pressure. In its place, u^(n+1) is not quite orthogonal to grad p.
    const double of_splitting = step.space.apply(forms.convergence(u_new, step.at_end()), p);
    return {{u_new, p}, step.at_midpoint(), c.dissipation + of_splitting};
  }

  bool implicit_;
};

const Register<CipSplit> registered({
    .name = "cip-split",
    .summary =
        "cip-imex split into a projection, a Poisson equation for the pressure and a step for the velocity",
    .source = "Burman, Garg and Guzman, Algorithms 1 and 2",
    .equations = "(r, v) = (f, v) - c(u*; u*, v) - a(u*, v)\n"
                 "(grad p, grad q) = (r + u^n/dt, grad q) - <g^(n+1).n, q>/dt\n"
                 "implicit: ((u^(n+1) - u^n)/dt, v) + a(U, v) + (grad p, v) = (f, v) - c(u*; u*, v)\n"
                 "explicit: ((u^(n+1) - u^n)/dt, v) + (grad p, v) = (r, v)",
});

}  // namespace
}  // namespace nsverify
