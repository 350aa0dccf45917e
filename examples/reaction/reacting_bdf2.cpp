// Try: nsverify audit --scheme examples/reaction/reacting_bdf2.cpp --equations
// examples/reaction/reacting-flow.toml
#include "fem/forms.hpp"
#include "schemes/common/backward_differences.hpp"
#include "schemes/common/field_step.hpp"
#include "schemes/common/scheme.hpp"
#include "schemes/common/standard_bounds.hpp"

namespace {

using namespace nsverify;

class ReactingBdf2 : public Scheme {
 public:
  State advance(const Step& step) const override {
    const auto [order, weight, past, w] = backward_difference(step, 2);
    const Operator carried = weight / step.dt * step.mass + step.convection(w);
    const Flow flow = step.solve(
        {carried + step.nu * step.stiffness, step.mass * past / step.dt + step.forcing(step.at_end())});

    // In k c^2, one factor is extrapolated.
    const auto c = step.field<ScalarFunction>("concentration");
    const Operator reaction = bilinear_form<ScalarFunction>(
        step.space, [](auto unknown, auto s, auto known) { return known * unknown * s; },
        c.combination(weights_of_extrapolation(step, 2)));
    State next{flow, step.at_end()};
    next.fields["concentration"] =
        c.solve(carried + step.coefficient("D") * step.stiffness + step.coefficient("k") * reaction,
                step.mass * c.combination(weights_of_past(step, 2)) / step.dt + c.forcing(step.at_end()));
    return next;
  }

  Bounds bounds(double k) const override {
    return also_for("concentration", taylor_hood_bounds(k, {{{.dt = 2}}, "the truncation error of BDF2"}));
  }
  std::string system_of_equations() const override { return "reacting-flow"; }
};

const Register<ReactingBdf2> reacting_bdf2({.name = "reacting-bdf2",
                                            .summary = "BDF2 for a flow and a concentration that reacts"});

}  // namespace
