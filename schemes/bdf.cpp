// Try: nsverify run --scheme bdf --sweep order=1,2,3,4 --problem crossed-waves --element Q4Q3
#include "schemes/common/backward_differences.hpp"
#include "schemes/common/standard_scheme.hpp"

namespace nsverify {
namespace {

class Bdf : public StandardScheme {
 public:
  explicit Bdf(Parameters& parameters)
      : StandardScheme(parameters),
        order_(std::stoi(parameters.option("order", {"2", "1", "3", "4"}, "in dt"))) {}

  State advance(const Step& step) const override {
    // One Euler step keeps the second order, and no higher one.
    if (order_ > 2 && step.number < order_) {
      const auto terms = [&](const Velocity& w, double time) { return transport(step, w, time); };
      return state_at_end(step, accurate_step(step, order_, terms));
    }
    const auto [order, weight, past, w] = backward_difference(step, order_);
    return state_at_end(step, step.solve({weight / step.dt * step.mass + transport(step, w),
                                          step.mass * past / step.dt + step.forcing(step.at_end())}));
  }

  Bounds bounds(double k) const override {
    return taylor_hood_bounds(k, {{{.dt = static_cast<double>(order_)}},
                                  "its truncation error, where it is stable",
                                  Footing::assumed});
  }
  bool steady_state_depends_on_dt() const override { return false; }
  std::set<Property> claims() const override {
    using enum Property;
    return usual_claims_and(order_ > 2 ? std::set{order_on_uneven_steps}
                                       : std::set{order_on_uneven_steps, a_stability, l_stability});
  }
  std::size_t history_length() const override { return order_; }
  std::optional<double> declared_time_level() const override { return 1; }

 private:
  int order_;
};

const Register<Bdf> registered({
    .name = "bdf",
    .summary = "backward differences of order 1 to 4, with an extrapolated convecting velocity",
    .source = "Emmrich, Stability and convergence of the two-step BDF; for all orders on Stokes's equations, "
              "Contri, Kovacs and Massing (arXiv:2312.05511)",
    .equations = "((3 u^(n+1) - 4 u^n + u^(n-1))/(2 dt), v) + nu (grad u^(n+1), grad v) + b(w, u^(n+1), v)\n"
                 "  - (p, div v) = (f(t^(n+1)), v),  (q, div u^(n+1)) = 0,  w = 2 u^n - u^(n-1)\n"
                 "Order 2 starts with bece, and orders 3 and 4 with themselves on ever shorter steps.",
});

}  // namespace
}  // namespace nsverify
