// Temperatures, magnetic fields and ensembles, on flows that the elements hold exactly.
#include <cmath>

#include "fem/forms.hpp"
#include "fem/measures/transfer.hpp"
#include "problems/problem_file.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/flow_run.hpp"
#include "tests/support/meshes.hpp"

namespace nsverify::test {
namespace {

const std::string unit_square = "domain.box = [[0, 1], [0, 1]]\n";
const std::string warm =
    "equations = 'boussinesq'\nparameters = { kappa = 0.3, buoyancy = 2 }\n" + unit_square;
const std::string still = "solution.velocity = [0, 0]\nsolution.pressure = 0\n";

// kappa dT/dn on the left side is -0.3 (y sin(2t) + 2).
TEST(HeatFlux, HasTheSchemesOrderBesideSidesOfEitherType) {
  const std::string problem = warm + R"toml(
solution = { velocity = ["y*cos(t)", "x"], pressure = "x*y", temperature = "x*y*sin(2*t) + 2*x + y^2*cos(t)" }
boundary.top.temperature.type = "flux"
functionals.nusselt = { boundary = "left", scale = 10 })toml";
  const auto error = [&](int steps) {
    return FlowRun{"boussinesq-bdf2", problem, 2, steps, 1, 0.1, "Q3Q2"}["nusselt"] +
           3 * (std::sin(2) / 2 + 2);
  };
  EXPECT_NEAR(std::log2(error(80) / error(160)), 2, 0.1);
}

TEST(HeatFlux, HasAMeanAndAPeriodIfItOscillates) {
  const std::string problem =
      warm + still + "solution.temperature = '-x*(5 + sin(3*t))/0.3'\nfunctionals.nusselt.boundary = 'left'";
  const Values values = FlowRun{"boussinesq-bdf2", problem, 2, 1500, 15}().values;
  EXPECT_NEAR(values.at("nusselt_period"), 2 * M_PI / 3, 1e-4);
  EXPECT_NEAR(values.at("mean_nusselt"), 5, 1e-4);
}

// The shear flow u = y drags the bottom with nu, whatever the other forces on the fluid are.
TEST(FurtherFields, CountInTheForceOnAWall) {
  const std::string shear =
      "solution.velocity = ['y', 0]\nsolution.pressure = 0\nfunctionals = { drag.boundary = 'bottom', "
      "lift.boundary = 'bottom' }\n";
  const std::string magnetic =
      "equations = 'mhd'\nparameters.eta = 0.07\nsolution.magnetic = ['1 + y', '2 - x']\n";
  const std::string warm_shear = warm + shear + "solution.temperature = '3 + x'";
  const std::string magnetic_shear = magnetic + unit_square + shear;
  for (const auto& [scheme, problem] : {std::pair{"boussinesq-bdf2", warm_shear},
                                        {"mhd-elsasser", magnetic_shear},
                                        {"mhd-bdf2", magnetic_shear}}) {
    const RunResult result = FlowRun{scheme, problem}();
    EXPECT_NEAR(result.values.at("drag"), 0.1, 1e-9) << scheme;
    EXPECT_NEAR(result.values.at("lift"), 0, 1e-9) << scheme;
    EXPECT_THAT(result.doubts, ::testing::IsEmpty());
  }
}

TEST(FurtherFields, HaveErrorsAndFloorsInTheirOwnUnits) {
  const auto run = [](const std::string& unit) {
    return FlowRun{"boussinesq-bdf2",
                   fmt::format("equations = 'boussinesq'\nparameters = {{ kappa = 0.3, buoyancy = '1/{0}' "
                               "}}\n{1}{2}solution.temperature = '{0}*sin(3*x + y + t)'",
                               unit, unit_square, still)}();
  };
  const RunResult usual = run("1");
  const RunResult small = run("1e-9");
  for (const auto* name : {"temperature_l2", "temperature_l2h1", "temperature_maxh1"}) {
    EXPECT_NEAR(small.values.at(name) / usual.values.at(name), 1e-9, 1e-15) << name;
    EXPECT_NEAR(small.round_off * small.floor_factor(name) / (usual.round_off * usual.floor_factor(name)),
                1e-9, 1e-13)
        << name;
  }
}

// With no buoyancy the fluid rests from the start, while heat takes its time to cross the box.
TEST(FurtherFields, MustSettleBeforeARunIsSteady) {
  const std::string problem = R"toml(equations = "boussinesq"
steady = true
parameters = { kappa = 0.3, buoyancy = 0 }
domain = { box = [[0, 1], [0, 1]], periodic = ["y"] }
initial = { velocity = [0, 0], temperature = "300 + (1 - x)^2" }
boundary.left = { type = "no-slip", temperature = { type = "value", value = 301 } }
boundary.right = { type = "no-slip", temperature = { type = "value", value = 300 } }
functionals.nusselt.boundary = "left")toml";
  const Values values = FlowRun{"boussinesq-bdf2", problem, 4, 200, 20}().values;
  EXPECT_NEAR(values.at("nusselt"), 0.3, 1e-6);
  EXPECT_LT(values.at("steady_time"), 10);
}

TEST(Ensemble, OfEqualMembersIsTheSchemeForOneFlow) {
  const std::string flow =
      unit_square + "solution = { velocity = ['a*sin(2*y + t)', 'cos(3*x - t)'], pressure = 'x*y' }\n";
  for (const auto& [of_many, of_one] : {std::pair{"ensemble-euler", "bece"}, {"ensemble-bdf2", "bdf"}}) {
    const double alone = FlowRun{of_one, flow + "parameters.a = 2"}["u_l2h1"];
    const Values values = FlowRun{of_many, flow + "ensemble.a = [2, 2, 2]"}().values;
    EXPECT_NEAR(values.at("u_l2h1") / alone, 1, 1e-8);
    EXPECT_NEAR(values.at("member_l2h1") / alone, 1, 1e-8);
    EXPECT_NEAR((FlowRun{of_many, flow + "parameters.a = 2"}["member_l2h1"]) / alone, 1, 1e-8);
  }
}

// The mean has more amplitudes than a formula is taken apart by, on few shapes.
TEST(Ensemble, OfManyMembersHasTheMeanOfTheirSolutions) {
  const Problem problem = load_problem("sixteen-waves");
  const AnalyticField mean(problem.solution->velocity, 0.1);
  ASSERT_TRUE(mean.separable());
  const Point place{0.3, 0.7, 0};
  double expected = 0;
  for (int j = 0; j < 16; ++j) expected += std::sin(2 * M_PI * (place[0] - (0.9 + 0.02 * j) * 0.4)) / 16;
  double sum = 0;
  for (std::size_t k = 0; k < mean.shapes().size(); ++k) {
    Numbers values(2);
    mean.shapes()[k](place, values);
    sum += mean.amplitudes({{0.4}})[k] * values[1];
  }
  EXPECT_NEAR(sum, expected, 1e-13);
}

TEST(CoupledSolves, GiveTheSameErrorsWithEverySolver) {
  for (const FlowRun& usual :
       {FlowRun{"radau", "crossed-waves", 3, 2}, FlowRun{"supg", "crossed-waves", 3, 2, 0.2, 0.1, "P2P2"},
        FlowRun{"cip-imex", "taylor-green", 4, 4, 0.01, 0.1, "P2P2"},
        FlowRun{"cip-split", "taylor-green", 4, 4, 0.01, 0.1, "P1P1"},
        FlowRun{"cip-cn", "taylor-green", 4, 4, 0.01, 0.1, "P1P1"},
        FlowRun{"boussinesq-bdf2", "warm-waves", 3, 2}, FlowRun{"mhd-elsasser", "magnetic-waves", 3, 2},
        FlowRun{"ensemble-euler", "many-waves", 3, 2}}) {
    for (const std::string solver : {"direct", "gmres:preconditioner=jacobi", "gmres:preconditioner=block",
                                     "bicgstab:preconditioner=ilu", "cgs:preconditioner=frozen"}) {
      FlowRun run = usual;
      run.solver = solver == "direct" ? solver : solver + ",tolerance=1e-11";
      const RunResult result = run();
      ASSERT_EQ(result.breakdown + result.mistake, "") << run.scheme << solver;
      EXPECT_NEAR(result.values.at("u_l2h1") / usual["u_l2h1"], 1, 1e-6) << run.scheme << solver;
      EXPECT_EQ(result.values.contains("iterations") && result.values.at("iterations") > 0,
                solver != "direct")
          << run.scheme;
    }
  }
}

// A linear function lies in the space on any cells, but its image on the reference cell is not linear.
TEST(SecondDerivatives, OfALinearFunctionVanishOnCurvedCells) {
  for (const auto& [cells, element] : {std::pair{std::string(), "P2P1"}, {in_quadrilaterals, "Q2Q1"}}) {
    const Scratch folder;
    mesh_with_gmsh(folder, fmt::format("{}{}{}", disc_geometry, cells, of_second_order), "disc.msh");
    const Problem problem = load_problem(folder.write(
        "disc.toml",
        "domain.mesh = 'disc.msh'\nsolution = { velocity = ['2*y - x', 'y + 3*x'], pressure = 0 }"));
    const Space space(problem, find_element(element), 1);
    const Velocity u = interpolate(space, AnalyticField(problem.initial_velocity, 1).at({{0.0}}));
    EXPECT_LT(integral(
                  space, [](auto z) { return norm(hessian(z, 0)) + norm(hessian(z, 1)); }, WithHessian{u}),
              1e-9)
        << element;
  }
}

TEST(FurtherFields, AreRefusedWithThePlaceAndTheCause) {
  const std::string solved = warm + still + "solution.temperature = 'x*y'\n";
  const std::string walls =
      "boundary = { left.type = 'no-slip', right.type = 'no-slip', bottom.type = 'no-slip', top.type = "
      "'no-slip' }\n";
  const std::string mhd = "equations = 'mhd'\nparameters.eta = 1\n" + unit_square + still;
  const std::vector<std::array<std::string, 3>> cases{
      {"cnle", solved, "solves the equations navier-stokes, and the problem"},
      {"mhd-elsasser", solved, "has the equations boussinesq"},
      {"boussinesq-bdf2", "crossed-waves", "has the equations navier-stokes"},
      {"bece", "many-waves", "is an ensemble"},
      {"boussinesq-bdf2", "equations = 'bousinesq'\n" + unit_square + still, "Did you mean 'boussinesq'"},
      {"boussinesq-bdf2", warm + still, "temperature"},
      {"boussinesq-bdf2", "equations = 'boussinesq'\nparameters.kappa = 1\n" + unit_square + still,
       "need buoyancy in [parameters]"},
      {"boussinesq-bdf2",
       "equations = 'boussinesq'\nparameters = { kappa = 'x', buoyancy = 1 }\n" + unit_square + still,
       "not on the place or the time"},
      {"boussinesq-bdf2", solved + "boundary.top.temperature = { type = 'flux', flux = 0 }",
       "does not meet this condition"},
      {"boussinesq-bdf2", solved + "boundary.top.temperature = { type = 'value', value = 0 }",
       "does not meet this condition"},
      {"boussinesq-bdf2", solved + "boundary.top.temperature = { type = 'flux', value = 0 }", "value"},
      {"boussinesq-bdf2",
       solved + "boundary.top.temperature.type = 'flux'\nfunctionals.nusselt.boundary = 'top'", "is given"},
      {"boussinesq-bdf2", warm + walls + "initial = { velocity = [0, 0], temperature = 0 }",
       "no condition on the temperature"},
      {"boussinesq-bdf2", solved + "ensemble.a = [1, 2]", "cannot have further fields"},
      {"mhd-elsasser", mhd + "solution.magnetic = ['x', 'y']", "div B ="},
      {"mhd-elsasser", mhd + "solution.magnetic = ['y', 'x']\nboundary.top.type = 'slip'",
       "values of both u and B"},
      {"cnle", unit_square + still + "functionals.nusselt.boundary = 'left'", "needs a temperature"},
      {"ensemble-euler", unit_square + still + "ensemble = { a = [1, 2], b = [1] }", "each member takes one"},
      {"ensemble-euler", "domain.box = [[0, 'a'], [0, 1]]\n" + still + "ensemble.a = [1, 2]",
       "share one domain"},
      {"ensemble-euler",
       unit_square + "ensemble.a = [1, -1]\nsolution = { velocity = ['a*x', 0], pressure = 0 }", "member 1"}};
  for (const auto& [scheme, problem, cause] : cases)
    EXPECT_THAT(refusal(FlowRun{scheme, problem}), HasSubstr(cause)) << problem;
}

}  // namespace
}  // namespace nsverify::test
