// Try: nsverify run --scheme scalar-auxiliary --problem forced-vortex
#include <cmath>

#include "schemes/common/backward_differences.hpp"
#include "schemes/common/standard_scheme.hpp"

namespace nsverify {
namespace {

class ScalarAuxiliary : public StandardScheme {
 public:
  using StandardScheme::StandardScheme;

  void start(const Step& step, State& initial) const override {
    const double r = std::exp(-step.t_old / step.end_time);
    initial.kept = {{"auxiliary", r},
                    {"modified_energy", (std::pow(step.space.norm(step.u()), 2) + r * r) / 2}};
  }

  State advance(const Step& step) const override {
    const auto [order, weight, past, w] = backward_difference(step, 2);
    const double r_last = step.kept<double>("auxiliary");
    const Numbers of = weights_of_past(step, 2);
    const double r_past = of[0] * r_last + (order == 2 ? of[1] * step.kept<double>("auxiliary", 1) : 0);
    const double e = std::exp(-step.t_new / step.end_time);
    // The first step is bece. Then u = u1 + r u2, where u1 meets the data, and u2 answers the convection.
    const Operator lhs = weight / step.dt * step.mass +
                         (order == 1 ? transport(step, w) : diffusion(step, step.convecting(w)));
    const Load b = order == 1 ? step.space.zero_load() : convection(step, step.convecting(w)) * w / e;
    const auto [u1, p1] = step.solve({lhs, step.mass * past / step.dt + step.forcing(step.at_end())},
                                     step.boundary_values(step.t_new));
    const auto [u2, p2] = step.solve({lhs, -b}, step.space.zero().velocity);
    const double r = (r_past / step.dt + step.space.apply(b, u1)) /
                     (weight / step.dt + 1 / step.end_time - step.space.apply(b, u2));
    const Velocity u = u1 + r * u2;
    const auto square = [&](const Velocity& v, double s) { return std::pow(step.space.norm(v), 2) + s * s; };
    State next = state_at_end(step, {u, p1 + r * p2});
    next.add_term((r - e) * b);
    next.kept = {{"auxiliary", r},
                 {"modified_energy", (square(u, r) + square(2 * u - step.u(), 2 * r - r_last)) / 4}};
    return next;
  }

  void check_problem(const Problem& problem, const RunSettings& settings) const override {
    StandardScheme::check_problem(problem, settings);
    if (const Boundary* open =
            boundary_with_energy_flux(problem, settings.setup.viscosity, settings.end_time))
      refuse("{}: scalar-auxiliary needs b(u, u, u) = 0, but flow crosses the boundary '{}'", problem.place,
             open->name);
  }

  Bounds bounds(double k) const override {
    return taylor_hood_bounds(k, {{{.dt = 2}}, "the truncation error of BDF2", Footing::assumed});
  }
  std::vector<OwnQuantity> own_quantities() const override {
    return {{"auxiliary", "r, which stands for exp(-t/T)"}};
  }
  std::optional<double> declared_time_level() const override { return 1; }
};

const Register<ScalarAuxiliary> registered({
    .name = "scalar-auxiliary",
    .summary = "BDF2 with explicit convection, kept stable by a scalar: two solves with one constant matrix",
    .source = "Li, Shen and Liu (2022), New SAV-pressure correction methods, here without the splitting",
    .equations = "(D u, v) + nu (grad u, grad v) + (r/e) b(w, w, v) - (p, div v) = (f, v),  (q, div u) = 0\n"
                 "D r = -r/T + b(w, w, u)/e,  r^0 = 1,  e = exp(-t/T);  D and w as in bdf",
});

}  // namespace
}  // namespace nsverify
