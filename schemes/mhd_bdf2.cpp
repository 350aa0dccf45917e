// Try: nsverify run --scheme mhd-bdf2 --problem magnetic-waves
#include "schemes/common/elsasser_scheme.hpp"
#include "schemes/common/standard_bounds.hpp"

namespace nsverify {
namespace {

class MhdBdf2 : public ElsasserScheme {
 public:
  MhdBdf2() : ElsasserScheme(2) {}

  // A stiff mode has r^2 = c (2 r - 1) or its opposite, with c = (nu - eta)/(nu + eta). Past |c| = 1/3 a root
  // leaves the unit circle.
  Bounds bounds(double k) const override {
    return also_for(
        "magnetic",
        taylor_hood_bounds(
            k, {{{.dt = 2}}, "its truncation error, if nu/eta lies between 1/2 and 2", Footing::assumed}));
  }
};

const Register<MhdBdf2> registered({
    .name = "mhd-bdf2",
    .summary = "mhd-elsasser with BDF2 and linear extrapolation; stable for all steps if nu/eta lies between "
               "1/2 and 2",
    .source = "Li and Trenchea, Partitioned second order method for magnetohydrodynamics in Elsasser "
              "variables; it is "
              "the case theta = 1 of Heister, Mohebujjaman and Rebholz (2017)",
    .equations = "(D z, v) + (nu + eta)/2 (grad z^(n+1), grad v) + (nu - eta)/2 (grad Y, grad v)\n"
                 "  + b(Y, z^(n+1), v) - (q, div v) = (f + g, v),  div z^(n+1) = 0\n"
                 "D z = (3 z^(n+1) - 4 z^n + z^(n-1))/(2 dt),  Y = 2 y^n - y^(n-1)\n"
                 "z = u + B. The same holds for y = u - B, with f - g. The first step is mhd-elsasser.",
});

}  // namespace
}  // namespace nsverify
