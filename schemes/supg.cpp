// Try: nsverify run --scheme supg --problem crossed-waves
#include "fem/forms.hpp"
#include "schemes/common/backward_differences.hpp"
#include "schemes/common/scheme.hpp"
#include "schemes/common/standard_bounds.hpp"

namespace nsverify {
namespace {

class Supg : public Scheme {
 public:
  State advance(const Step& step) const override {
    const Space& space = step.space;
    const BackwardDifference difference = backward_difference(step, 2);
    const double rate = difference.weight / step.dt;
    const Velocity w = step.convecting(difference.extrapolated);
    const Velocity past = difference.past / step.dt;
    const auto f = step.forcing_at_points(step.at_end());

    // A small share of the data's speed keeps tau finite where an inviscid fluid is at rest.
    const double least_speed = 0.01 * step.velocity_scale() / std::sqrt(space.volume());
    const double k = space.element().velocity_degree;
    const auto tau = [&](const pointwise::Vector& a, double h) {
      const double l = h / k;
      return l * l / std::sqrt(4 * l * l * (dot(a, a) + least_speed * least_speed) + 144 * step.nu * step.nu);
    };
    const auto of_u = [&](auto u, auto a) { return rate * u + grad(u) * a - step.nu * laplacian(u); };
    const auto streamline = [&](auto r, auto v, auto a, double h) { return dot(tau(a, h) * r, grad(v) * a); };
    const auto pspg = [&](auto r, auto q, auto a, double h) { return dot(tau(a, h) * r, grad(q)); };
    const auto on_u = [&](auto u, auto v, auto a, double h) {
      return streamline(of_u(u, a), v, a, h) + h * h / (12 * k * k * tau(a, h)) * div(u) * div(v);
    };
    const auto on_p = [&](auto p, auto v, auto a, double h) { return streamline(grad(p), v, a, h); };
    const auto on_data = [&](auto v, auto a, double h, auto g, auto z) { return streamline(g + z, v, a, h); };
    const auto q_on_u = [&](auto u, auto q, auto a, double h) { return pspg(of_u(u, a), q, a, h); };
    const auto q_on_p = [&](auto p, auto q, auto a, double h) { return pspg(grad(p), q, a, h); };
    const auto q_on_data = [&](auto q, auto a, double h, auto g, auto z) { return pspg(g + z, q, a, h); };

    const ValuesOf a{w};
    const auto h = pointwise::cell_size;
    const Operator added = bilinear_form<WithHessian<Velocity>>(space, on_u, a, h);
    const auto added_by_p = block_form<Pressure, Velocity>(space, on_p, a, h);
    const Load added_by_data = linear_form(space, on_data, a, h, f, ValuesOf{past});

    CoupledEquations system;
    const auto flow = system.add(step.unknown_flow(step.t_new));
    const auto pressure = CoupledEquations::pressure_of(flow);
    system.set(flow, {rate * step.mass + step.nu * step.stiffness + space.convection(w) + added,
                      step.mass * past + step.forcing(step.at_end()) + added_by_data,
                      {.lhs = bilinear_pressure_form(space, q_on_p, a, h),
                       .rhs = linear_pressure_form(space, q_on_data, a, h, f, ValuesOf{past})}});
    system.couple(flow, pressure, added_by_p);
    system.couple(pressure, flow, block_form<WithHessian<Velocity>, Pressure>(space, q_on_u, a, h));
    step.solve(system);

    State next{system[flow], step.at_end()};
    next.add_term(added * next.flow.velocity + added_by_p * next.flow.pressure - added_by_data);
    next.artificial_dissipation = space.apply(*next.added_terms, next.flow.velocity);
    return next;
  }

  // Where convection dominates on the mesh, the velocity has half an order less than its interpolant.
  Bounds bounds(double k) const override {
    Bounds all = taylor_hood_bounds(
        k,
        {{{.dt = 2}}, "its truncation error, and the order of a stabilised Oseen problem", Footing::assumed});
    for (auto& [quantity, bound] : all)
      std::ranges::replace(bound.terms, Term{.h = k + 1}, Term{.h = k + 0.5});
    return all;
  }
  Strings elements() const override { return {"P1P1", "P2P2"}; }
  std::optional<double> declared_time_level() const override { return 1; }
  bool steady_state_depends_on_dt() const override { return false; }
};

const Register<Supg> registered({
    .name = "supg",
    .summary = "BDF2 on elements of equal order, with SUPG, PSPG and grad-div in one linear solve",
    .equations =
        "(D u, v) + nu (grad u, grad v) + b(w, u, v) - (p, div v) + (q, div u)\n"
        "  + (tau R, w.grad v + grad q) + (l^2/(12 tau) div u, div v) = (f, v)\n"
        "R = D u + w.grad u - nu Laplace u + grad p - f,  tau = ((2 |w|/l)^2 + (12 nu/l^2)^2)^(-1/2)\n"
        "D u = (3 u - 4 u^n + u^(n-1))/(2 dt),  w = 2 u^n - u^(n-1),  l = the cell's size over the degree\n"
        "|w| is at least 1% of the data's speed. The first step is backward Euler.",
});

}  // namespace
}  // namespace nsverify
