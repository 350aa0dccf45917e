// Try: nsverify run --scheme mhd-elsasser --problem magnetic-waves
#include "schemes/common/elsasser_scheme.hpp"
#include "schemes/common/standard_bounds.hpp"

namespace nsverify {
namespace {

class MhdElsasser : public ElsasserScheme {
 public:
  MhdElsasser() : ElsasserScheme(1) {}

  Bounds bounds(double k) const override {
    const TimeError first_order{{{.dt = 1}}, "its truncation error", Footing::assumed};
    return also_for("magnetic", taylor_hood_bounds(k, first_order, first_order));
  }
};

const Register<MhdElsasser> registered({
    .name = "mhd-elsasser",
    .summary = "backward Euler for magnetohydrodynamics in Elsasser's variables: two Oseen problems that are "
               "solved apart",
    .equations =
        "((z^(n+1) - z^n)/dt, v) + (nu + eta)/2 (grad z^(n+1), grad v) + (nu - eta)/2 (grad y^n, grad v)\n"
        "  + b(y^n, z^(n+1), v) - (q, div v) = (f + g, v),  div z^(n+1) = 0\n"
        "z = u + B. The same holds for y = u - B, with f - g. p is the mean of the two q.",
});

}  // namespace
}  // namespace nsverify
