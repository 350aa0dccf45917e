// Schemes of a user's own that impose boundary values weakly, or solve for several fields together. Each
// holds a steady polynomial flow exactly.
#include "fem/forms.hpp"
#include "problems/problem_file.hpp"
#include "schemes/common/field_step.hpp"
#include "schemes/common/scheme.hpp"
#include "schemes/loop/time_loop.hpp"
#include "tests/support/expect.hpp"

namespace nsverify::test {
namespace {

class OfOneFunction : public Scheme {
 public:
  explicit OfOneFunction(std::function<State(const Step&)> advance) : advance_(std::move(advance)) {}
  State advance(const Step& step) const override { return advance_(step); }
  Bounds bounds(double /*k*/) const override { return {}; }

 private:
  std::function<State(const Step&)> advance_;
};

void expect_exact(const OfOneFunction& scheme, const std::string& more_keys, const Strings& errors) {
  const Problem problem = parse_problem(
      "domain.box = [[0, 1], [0, 1]]\nsolution.velocity = ['y^2 + x', 'x^2 - y']\nsolution.pressure = '3 + x "
      "- 2*y'\n" +
          more_keys,
      "a test");
  for (const auto* solver : {"auto", "direct", "gmres:preconditioner=block,tolerance=1e-12"}) {
    const RunResult result = simulate(scheme, problem, {{"own", "", "", "P2P1", solver, 0.1}, 3, 3, 0.3}, {});
    ASSERT_EQ(result.breakdown + result.mistake, "") << solver;
    for (const auto& name : errors)
      EXPECT_LT(result.values.at(name), 1e-8) << name << " " << solver << more_keys;
  }
}

State nitsche_step(const Step& step) {
  const Space& space = step.space;
  const auto n = pointwise::normal;
  Equation equation{step.mass / step.dt + step.nu * step.stiffness + step.convection(step.u()),
                    step.mass * step.u() / step.dt + step.forcing(step.at_end()),
                    {.rhs = 0 * space.divergence(step.u())}};
  const auto on_gap = [&](auto gap, auto v, auto normal, double height) {
    return step.nu * (dot(40 / height * gap, v) - dot(gap, grad(v) * normal));
  };
  const auto on_u = [&](auto u, auto v, auto normal, double height) {
    return on_gap(u, v, normal, height) - dot(step.nu * (grad(u) * normal), v);
  };
  const auto on_g = [&](auto v, auto g, auto normal, double height) { return on_gap(g, v, normal, height); };
  const auto flux = [](auto u, auto q, auto normal) { return -dot(u, normal) * q; };
  std::vector<int> walls;
  for (const Boundary& boundary : step.problem.boundaries) {
    if (boundary.velocity.empty()) continue;
    const FormDomain wall{space, {walls.emplace_back(boundary.side)}};
    const auto g = step.wall_velocity(boundary.side, step.at_end());
    equation.rhs.add(1, linear_form(wall, on_g, g, n, pointwise::cell_height));
    equation.continuity.rhs->add(
        1, linear_pressure_form(
               wall, [&](auto q, auto u, auto normal) { return flux(u, q, normal); }, g, n));
  }
  equation.lhs.add(1, bilinear_form({space, walls}, on_u, n, pointwise::cell_height));

  CoupledEquations system;
  const auto flow = system.add(step.unknown_flow(unconstrained));
  const auto pressure = CoupledEquations::pressure_of(flow);
  system.set(flow, equation);
  system.couple(flow, pressure,
                block_form<Pressure, Velocity>(
                    {space, walls}, [](double p, auto v, auto normal) { return dot(p * normal, v); }, n));
  system.couple(pressure, flow, block_form<Velocity, Pressure>({space, walls}, flux, n));
  step.solve(system);
  return {system[flow], step.at_end()};
}

TEST(CoupledSolves, TakeBoundaryValuesByNitschesMethod) {
  for (const auto* side : {"", "boundary.right.type = 'traction'"})
    expect_exact(OfOneFunction(nitsche_step), side, {"u_h1", "p_l2"});
}

TEST(CoupledSolves, TakeAMagneticFieldWithAPressureOfItsOwn) {
  const OfOneFunction monolithic([](const Step& step) {
    const auto magnetic = step.field<Velocity>("magnetic");
    const Operator carried = step.mass / step.dt + step.convection(step.u());
    CoupledEquations system;
    const auto flow = system.add(step.unknown_flow(step.t_new));
    const auto field = system.add(magnetic.unknown_with_pressure(step.t_new));
    system.set(flow, {carried + step.nu * step.stiffness,
                      step.mass * step.u() / step.dt + step.forcing(step.at_end())});
    system.set(field, {carried + step.coefficient("eta") * step.stiffness,
                       step.mass * magnetic.old() / step.dt + magnetic.forcing(step.at_end())});
    system.couple(flow, field, -step.space.convection(magnetic.old()));
    system.couple(field, flow, -step.space.convection(magnetic.old()));
    step.solve(system);
    State next{system[flow], step.at_end()};
    next.fields["magnetic"] = system[field].velocity;
    return next;
  });
  expect_exact(monolithic,
               "equations = 'mhd'\nparameters.eta = 0.3\nsolution.magnetic = ['1 - y^2', 'x^2/2']",
               {"u_h1", "p_l2", "magnetic_h1"});
}

// Nudging towards the exact solution adds nothing to it.
TEST(CoupledSolves, AStepHasACoarseMeshToNudgeOn) {
  const OfOneFunction nudged([](const Step& step) {
    const CoarseMesh& coarse = step.coarse_mesh(2);
    const auto equation = [&](const Velocity& u) {
      return Equation{
          step.mass / step.dt + step.nu * step.stiffness + step.convection(u),
          step.mass * (step.u() / step.dt + coarse.project(*step.exact_velocity(step.t_new) - u)) +
              step.forcing(step.at_end())};
    };
    return State{step.solve_nonlinear(equation), step.at_end()};
  });
  expect_exact(nudged, "", {"u_h1", "p_l2"});
}

}  // namespace
}  // namespace nsverify::test
