// Try: nsverify run --scheme examples/jump_bdf2.cpp --problem crossed-waves
#include "fem/forms.hpp"
#include "schemes/common/backward_differences.hpp"
#include "schemes/common/scheme.hpp"
#include "schemes/common/standard_bounds.hpp"

namespace {

using namespace nsverify;

class JumpBdf2 : public Scheme {
 public:
  State advance(const Step& step) const override {
    const auto [order, weight, past, w] = backward_difference(step, 2);
    const auto on_jumps = [](auto u, auto v, auto a, auto n, double h) {
      return dot(0.01 * h * h * std::abs(dot(average(a), n)) * (jump(grad(u)) * n), jump(grad(v)) * n);
    };
    const Operator penalty = bilinear_form(InteriorFaces(step.space), on_jumps, step.convecting(w),
                                           pointwise::normal, pointwise::face_diameter);
    const Flow flow =
        step.solve({weight / step.dt * step.mass + step.nu * step.stiffness + step.convection(w) + penalty,
                    step.mass * past / step.dt + step.forcing(step.at_end())});
    State next{flow, step.at_end()};
    next.add_term(penalty * flow.velocity);
    return next;
  }

  Bounds bounds(double k) const override {
    return taylor_hood_bounds(k, {{{.dt = 2}}, "the truncation error of BDF2"});
  }
};

const Register<JumpBdf2> jump_bdf2({.name = "jump-bdf2",
                                    .summary = "BDF2 with an implicit penalty on the jumps of the gradient"});

}  // namespace
