// Meshes, boundary types, Oseen's equations and functionals, on flows that the spaces hold exactly.
#include <cmath>
#include <numbers>

#include "problems/problem_file.hpp"
#include "schemes/loop/flow_engine.hpp"
#include "schemes/loop/functional_meter.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/files.hpp"
#include "tests/support/meshes.hpp"

namespace nsverify::test {
namespace {

using Method = std::pair<std::string, std::string>;  // scheme and element

RunResult run_problem(const std::string& text, const Method& method, int cells = 4) {
  const Scratch folder;
  folder.write("square.msh", square_mesh);
  folder.write("tetrahedron.msh", tetrahedron_mesh);
  folder.write("star.msh", star_mesh);
  const std::string file = folder.write("p.toml", text);
  const FlowEngine engine;
  const RunSettings settings{.setup = {method.first, "", file, method.second, "auto", 0.1},
                             .cells = cells,
                             .steps = 4,
                             .end_time = 4e-3,
                             .mesh_size = engine.problem(file).mesh_size};
  engine.check_data(settings);
  return engine.run(settings, {});
}

class ExactlyBy : public ::testing::TestWithParam<Method> {
 protected:
  static RunResult expect_exact(const std::string& text) {
    RunResult result = run_problem(text, GetParam());
    EXPECT_EQ(result.breakdown, "");
    for (const auto* quantity : {"u_maxl2", "u_maxh1", "p_l2"})
      EXPECT_LT(result.values.at(quantity), 1e-9) << quantity;
    return result;
  }
};

TEST_P(ExactlyBy, AFlowOnTriangles) {
  expect_exact(
      "domain.mesh = 'square.msh'\nsolution = { velocity = ['x^2 + y^2', '-2*x*y + x'], pressure = 'x - 2*y' "
      "}");
}

TEST_P(ExactlyBy, AFlowOnTetrahedra) {
  expect_exact(
      "domain.mesh = 'star.msh'\nsolution = { velocity = ['y^2 + x*z', 'z^2 - y*z', 'x*y'], pressure "
      "= 'x + y - z' }");
}

TEST_P(ExactlyBy, AFlowAlongSlipWalls) {
  expect_exact(
      "domain.box = [[0, 1], [0, 1]]\nsolution = { velocity = ['x', '-y'], pressure = 'x + y' }\n"
      "boundary.left.type = 'slip'\nboundary.bottom.type = 'slip'");
}

TEST_P(ExactlyBy, AnAcceleratingFlowInAPeriodicChannelWithSlip) {
  expect_exact(
      "domain = { box = [[0, 1], [0, 1]], periodic = ['x'] }\nsolution = { velocity = ['1 + t', 0], pressure "
      "= 'y' }\n"
      "boundary.top.type = 'slip'\nboundary.bottom.type = 'slip'");
}

TEST_P(ExactlyBy, AnOseenFlow) {
  expect_exact(
      "domain.box = [[0, 1], [0, 1]]\nequation.advection = ['1 + y + t', '-x']\nsolution = { velocity = "
      "['y^2', 'x'], pressure = 'x' }");
}

TEST_P(ExactlyBy, PoiseuilleFlowWithItsForcesAndPressureDrop) {
  const RunResult result = expect_exact(
      "domain.mesh = 'square.msh'\nsolution = { velocity = ['y*(1 - y)', 0], pressure = '2*nu*(1 - x)' }\n"
      "boundary.right.type = 'outflow'\nboundary.bottom.type = 'no-slip'\n[functionals]\n"
      "lift = { boundary = 'bottom', scale = 10 }\npressure_drop = { from = [0.25, 0.3], to = [0.75, 0.9] }");
  EXPECT_NEAR(result.values.at("lift"), -1, 1e-8);
  EXPECT_NEAR(result.values.at("pressure_drop"), 0.1, 1e-9);
}

INSTANTIATE_TEST_SUITE_P(Reproduced, ExactlyBy,
                         ::testing::Values(Method{"cnle", "P2P1"}, Method{"cip-imex", "P2P2"},
                                           Method{"cip-cn", "P2P2"}, Method{"cip-split", "P2P2"},
                                           Method{"cip-split:diffusion=explicit", "P2P2"}));

TEST(Functionals, FindTheShearAndTheBackwardFlowOfAPeriodicChannel) {
  const RunResult result = run_problem(
      "domain = { box = [[0, 2], [0, 1]], periodic = ['x'] }\nsolution = { velocity = ['(y - 0.25) * (y - "
      "0.75) + t', 0], pressure = 0 }\n"
      "[functionals]\ndrag.boundary = 'bottom'\nsmallest_u = { from = [1, 0], to = [1, 1] }\nreattachment = "
      "{ from = [0, 0], to = [2, 1] }",
      {"cnle", "P2P1"});
  const double half_width = std::sqrt(0.0625 - 4e-3);
  EXPECT_NEAR(result.values.at("drag"), -0.2, 1e-9);
  EXPECT_NEAR(result.values.at("smallest_u"), -half_width * half_width, 1e-9);
  EXPECT_NEAR(result.values.at("separation"), 1 - 2 * half_width, 1e-6);
  EXPECT_NEAR(result.values.at("reattachment"), 1 + 2 * half_width, 1e-6);
}

TEST(LastPeriod, IsThatOfASineAndNoneOfADecayOrOfAnOscillationFromStepToStep) {
  Series sine;
  Series decay;
  Series zigzag;
  for (int n = 1; n <= 1000; ++n) {
    sine.add(n, n / 100.0, 3 + std::sin(2 * std::numbers::pi * n / 73.5));
    decay.add(n, n / 100.0, std::exp(-n / 100.0));
    zigzag.add(n, n / 100.0, n % 2);
  }
  const auto [from, to] = last_period(sine, 0.1).value();
  EXPECT_NEAR(to - from, 0.735, 1e-4);
  EXPECT_FALSE(last_period(sine, 3) || last_period(decay, 0) || last_period(zigzag, 0));
}

TEST(CurvedCells, GiveTheChannelItsAreaAtFourthOrder) {
  const auto error = [](int parts) {
    return Space(load_problem("cylinder-periodic"), find_element("P2P1"), parts).volume() -
           (2.2 * 0.41 - std::numbers::pi * 0.0025);
  };
  EXPECT_NEAR(std::log2(error(1) / error(2)), 4, 0.05);
}

TEST(KelvinHelmholtz, StartsWithTheBenchmarksEnergy) {
  const Case setup{"cip-split", "", "kelvin-helmholtz:perturbation=two-mode", "P2P2", "auto", 3.571e-6};
  EXPECT_NEAR(FlowEngine().run({setup, 64, 1, 1e-5}, {}).series.at("energy").values[0], 0.4822116495, 5e-6);
}

TEST(Tetrahedron, WithAllEdgesOnWallsIsRefusedBecauseItsCornerHasNoPressure) {
  const std::string problem =
      "domain.mesh = 'tetrahedron.msh'\nsolution = { velocity = ['y', 'z', 'x'], pressure = 0 }";
  EXPECT_THAT(refusal([&] {
                run_problem(problem, {"cnle", "P2P1"});
              }),
              HasSubstr("does not determine the pressure"));
  EXPECT_EQ(run_problem(problem, {"cip-imex", "P1P1"}).breakdown, "");
}

TEST(SlipWall, ThatBendsIsRefusedByAStrongScheme) {
  const std::string problem =
      "domain.mesh = 'square.msh'\ninitial.velocity = ['y', 0]\nboundary = { 1.type = 'no-slip', 2.type = "
      "'no-slip', 3.type = 'slip' }";
  EXPECT_THAT(refusal([&] {
                run_problem(problem, {"cnle", "P2P1"});
              }),
              HasSubstr("perpendicular to one axis"));
  EXPECT_EQ(run_problem(problem, {"cip-imex", "P1P1"}).breakdown, "");
}

}  // namespace
}  // namespace nsverify::test
