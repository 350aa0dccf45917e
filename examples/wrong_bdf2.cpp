// BDF2 with a mistake that is easy to make: w has the weights of Crank-Nicolson, and not 2 and -1.
// Try: nsverify audit --scheme examples/wrong_bdf2.cpp
#include "schemes/common/scheme.hpp"
#include "schemes/common/standard_bounds.hpp"

namespace {

using namespace nsverify;

class WrongBdf2 : public Scheme {
 public:
  State advance(const Step& step) const override {
    const bool first = step.number == 1;
    const Velocity w = first ? step.u() : 1.5 * step.u() - 0.5 * step.u(1);
    const Velocity past = first ? step.u() : 2 * step.u() - 0.5 * step.u(1);
    const Operator inertia = step.mass / step.dt;
    const Operator lhs = (first ? 1 : 1.5) * inertia + step.nu * step.stiffness + step.convection(w);
    return {step.solve({lhs, inertia * past + step.forcing(step.at_end())}), step.at_end()};
  }

  Bounds bounds(double k) const override { return taylor_hood_bounds(k, {{{.dt = 2}}, "BDF2"}); }
};

const Register<WrongBdf2> registered({.name = "wrong-bdf2"});

}  // namespace
