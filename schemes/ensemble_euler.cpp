// Try: nsverify run --scheme ensemble-euler --problem many-waves
#include "schemes/common/ensemble_scheme.hpp"
#include "schemes/common/standard_bounds.hpp"

namespace nsverify {
namespace {

class EnsembleEuler : public EnsembleScheme {
 public:
  EnsembleEuler() : EnsembleScheme(1) {}

  Bounds bounds(double k) const override {
    const TimeError first_order{{{.dt = 1}}, "its truncation error, where it is stable", Footing::assumed};
    return also_for("member", taylor_hood_bounds(k, first_order, first_order));
  }
};

const Register<EnsembleEuler> registered({
    .name = "ensemble-euler",
    .summary = "bece for an ensemble, whose members share one matrix",
    .source = "Jiang and Layton",
    .equations =
        "((u^(n+1) - u^n)/dt, v) + nu (grad u^(n+1), grad v) + b(m, u^(n+1), v) + b(u^n - m, u^n, v)\n"
        "  - (p, div v) = (f(t^(n+1)), v),  (q, div u^(n+1)) = 0\n"
        "for each member u, where m is the members' mean of u^n.",
});

}  // namespace
}  // namespace nsverify
