// Try: nsverify run --scheme ensemble-bdf2 --problem many-waves
#include "schemes/common/ensemble_scheme.hpp"
#include "schemes/common/standard_bounds.hpp"

namespace nsverify {
namespace {

class EnsembleBdf2 : public EnsembleScheme {
 public:
  EnsembleBdf2() : EnsembleScheme(2) {}

  Bounds bounds(double k) const override {
    return also_for(
        "member",
        taylor_hood_bounds(k, {{{.dt = 2}}, "its truncation error, where it is stable", Footing::assumed}));
  }
};

const Register<EnsembleBdf2> registered({
    .name = "ensemble-bdf2",
    .summary = "BDF2 for an ensemble, whose members share one matrix",
    .source = "Jiang, A higher order ensemble simulation algorithm for fluid flows",
    .equations = "((3 u^(n+1) - 4 u^n + u^(n-1))/(2 dt), v) + nu (grad u^(n+1), grad v) + b(m, u^(n+1), v)\n"
                 "  + b(w - m, w, v) - (p, div v) = (f(t^(n+1)), v),  (q, div u^(n+1)) = 0\n"
                 "for each member u, where w = 2 u^n - u^(n-1), and m is the members' mean of w.\n"
                 "The first step is ensemble-euler.",
});

}  // namespace
}  // namespace nsverify
