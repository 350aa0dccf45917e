// Schemes with a temperature, for the tests of the audit and of coupled solves.
#include "fem/forms.hpp"
#include "schemes/common/backward_differences.hpp"
#include "schemes/common/field_step.hpp"
#include "schemes/common/scheme.hpp"
#include "schemes/common/standard_bounds.hpp"

namespace nsverify {
namespace {

// boussinesq-bdf2, with both equations in one solve. Its parameters seed mistakes.
class Monolithic : public Scheme {
 public:
  explicit Monolithic(Parameters& parameters)
      : buoyancy_(parameters.number("buoyancy", "1", "a factor")),
        diffusion_(parameters.number("diffusion", "1", "a factor")),
        early_(parameters.number("early", "0", "of the velocity that carries the temperature, in steps")) {}

  State advance(const Step& step) const override {
    const auto temperature = step.field<ScalarFunction>("temperature");
    const auto [order, weight, past, w] = backward_difference(step, 2);
    const Operator inertia = weight / step.dt * step.mass;
    pointwise::Vector up;
    up[step.space.dimension() - 1] = buoyancy_ * step.coefficient("buoyancy");

    CoupledEquations system;
    const auto flow = system.add(step.unknown_flow(step.t_new));
    const auto heat = system.add(temperature.unknown(step.t_new));
    system.set(flow, {inertia + step.nu * step.stiffness + step.convection(w),
                      step.mass * past / step.dt + step.forcing(step.at_end())});
    system.set(heat,
               inertia + diffusion_ * step.coefficient("kappa") * step.stiffness +
                   step.convection(w - early_ * (w - step.u())),
               step.mass * temperature.combination(weights_of_past(step, 2)) / step.dt +
                   temperature.forcing(step.at_end()));
    system.couple(flow, heat, block_form<ScalarFunction, Velocity>(step.space, [&](double t, auto v) {
                    return -dot(t * up, v);
                  }));
    step.solve(system);

    State next{system[flow], step.at_end()};
    next.fields["temperature"] = system[heat];
    return next;
  }

  Bounds bounds(double k) const override {
    return also_for("temperature", taylor_hood_bounds(k, {{{.dt = 2}}, "a test"}));
  }
  std::string system_of_equations() const override { return "boussinesq"; }

 private:
  double buoyancy_;
  double diffusion_;
  double early_;
};

const Register<Monolithic> monolithic({.name = "monolithic", .summary = "boussinesq-bdf2 in one solve"});

}  // namespace
}  // namespace nsverify
