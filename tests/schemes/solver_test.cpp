#include "schemes/loop/flow_engine.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/files.hpp"

namespace nsverify::test {
namespace {

RunResult solve(const Case& setup, int cells, int steps = 4) {
  return FlowEngine().run({setup, cells, steps, steps * 0.5 / cells}, {});
}

RunResult wave(const std::string& solver, int cells = 8, double viscosity = 0.1) {
  return solve({"cnle", "", "travelling-wave", "P2P1", solver, viscosity}, cells);
}

void expect_the_same_errors(const RunResult& result, const RunResult& direct, double tolerance) {
  ASSERT_EQ(result.breakdown, "");
  for (const auto* quantity : {"u_l2", "u_l2h1", "dudt_l2l2", "p_l2"}) {
    EXPECT_NEAR(result.values.at(quantity) / direct.values.at(quantity), 1, tolerance) << quantity;
  }
}

class EverySolver : public ::testing::TestWithParam<std::tuple<std::string, std::string>> {};

TEST_P(EverySolver, GivesTheDirectSolversErrorsAndTheSameCountsAgain) {
  const auto& [method, preconditioner] = GetParam();
  const std::string solver = fmt::format("{}:preconditioner={}", method, preconditioner);
  // On finer meshes, round-off decides whether the short recurrences break down under a weak preconditioner.
  const int cells = method == "gmres" || preconditioner == "block" ? 8 : 3;
  const RunResult result = wave(solver, cells);
  expect_the_same_errors(result, wave("direct", cells), 1e-3);
  EXPECT_EQ(result.series.at("iterations").values, wave(solver, cells).series.at("iterations").values);
  for (int step = 0; step < 4; ++step) {
    const double iterations = result.series.at("iterations").values.at(step);
    const auto& residuals = result.residuals.at(step).residuals;
    EXPECT_EQ(residuals.size(), iterations + 1);
    EXPECT_LE(residuals.back(), 1e-8);
    EXPECT_GE(result.series.at("matvecs").values[step], (method == "gmres" ? 1 : 2) * iterations);
  }
}

INSTANTIATE_TEST_SUITE_P(Krylov, EverySolver,
                         ::testing::Combine(::testing::Values("cgs", "bicgstab", "gmres"),
                                            ::testing::Values("none", "jacobi", "ilu", "frozen", "block")),
                         [](const auto& pair) {
                           return std::get<0>(pair.param) + "_" + std::get<1>(pair.param);
                         });

TEST(Auto, GivesTheDirectSolversErrorsOnEveryPath) {
  const std::vector<std::pair<Case, int>> cases{{{"cnle", "", "forced-vortex", "Q3Q2", "", 0.1}, 8},
                                                {{"cnle", "", "helical-wave", "Q3Q2", "", 0.1}, 3},
                                                {{"cnfe", "", "helical-wave", "Q3Q2", "", 1e-3}, 2},
                                                {{"macro-cnle", "", "forced-vortex", "P1P0", "", 0.1}, 48},
                                                {{"macro-cnle", "", "forced-vortex", "Q1P0", "", 1e-4}, 16},
                                                {{"sav-ddc", "", "travelling-wave", "P2P1", "", 0.01}, 8},
                                                {{"macro-cnle", "", "forced-vortex", "P1P0", "", 0.1}, 8},
                                                {{"cnle", "", "helical-wave", "P2P1", "", 0.01}, 4}};
  for (auto [setup, cells] : cases) {
    setup.solver = "direct";
    const RunResult direct = solve(setup, cells, 12);
    setup.solver = "auto";
    expect_the_same_errors(solve(setup, cells, 12), direct, 1e-6);
  }
}

TEST(Auto, GivesTheDirectSolversErrorsWithTwoLevels) {
  for (const auto* problem : {"helical-wave", "helical-wave:boundary=periodic"}) {
    const RunResult result = solve({"cnle", "", problem, "P2P1", "auto", 0.01}, 10, 2);
    EXPECT_GT(result.dofs, 20'000);
    expect_the_same_errors(result, solve({"cnle", "", problem, "P2P1", "direct", 0.01}, 10, 2), 1e-6);
  }
}

TEST(Auto, GivesTheDirectSolversErrorsWhereConvectionDefeatsTheBlocks) {
  const auto long_steps = [](const std::string& solver) {
    return FlowEngine().run({{"cnle", "", "taylor-green", "P2P1", solver, 1e-5}, 24, 3, 6.0}, {});
  };
  expect_the_same_errors(long_steps("auto"), long_steps("direct"), 1e-6);
}

TEST(Auto, DoesNotShowInThePressureAtTinySteps) {
  for (const auto* scheme : {"cnle", "cnfe", "sav-ddc"}) {
    SCOPED_TRACE(scheme);
    const auto tiny_steps = [&](const std::string& solver) {
      return FlowEngine().run({{scheme, "", "crossed-waves", "P2P1", solver, 0.01}, 12, 12, 12e-6}, {});
    };
    expect_the_same_errors(tiny_steps("auto"), tiny_steps("direct"), 1e-5);
  }
}

TEST(Auto, EndsWhereRoundOffStallsIt) {
  const auto long_step = [](const std::string& solver) {
    return FlowEngine().run({{"cnle", "", "taylor-green", "Q3Q2", solver, 1e-4}, 24, 1, 0.25}, {});
  };
  expect_the_same_errors(long_step("auto"), long_step("direct"), 1e-6);
}

TEST(Auto, DoesNotShowInErrorsFarBelowTheSolution) {
  const Scratch folder;
  const auto file = folder.write("p.toml",
                                 "domain.box = [[0, 1], [0, 1]]\nsolution.pressure = 'x'\n"
                                 "solution.velocity = ['y^2 + 1e-6 * sin(3*y + t)', 'x^2']");
  expect_the_same_errors(solve({"cnle", "", file, "P2P1", "auto", 0.1}, 16, 12),
                         solve({"cnle", "", file, "P2P1", "direct", 0.1}, 16, 12), 1e-3);
}

TEST(Block, NeedsFewIterationsOnAnyMeshAtAnyViscosity) {
  for (const double viscosity : {0.01, 1.0}) {
    const double coarse = wave("gmres:preconditioner=block", 8, viscosity).values.at("iterations");
    const double fine = wave("gmres:preconditioner=block", 32, viscosity).values.at("iterations");
    EXPECT_LE(std::max(coarse, fine), 60);
    EXPECT_LE(fine, 1.3 * coarse);
  }
}

TEST(Block, AlsoScalesWithAnOutflow) {
  const Case channel{"cnle", "", source_file("examples/channel.toml"), "P2P1", "gmres:preconditioner=block",
                     0.01};
  EXPECT_LE(solve(channel, 32).values.at("iterations"), 60);
}

TEST(Counts, OfGmresOnThePeriodicSetUpAreThoseOfTheIndependentImplementation) {
  for (const auto& [scheme, fewest, most] :
       {std::tuple{"cnle", 92, 100}, std::tuple{"cnle-stab:alpha=0.5", 50, 53}}) {
    const Case setup{scheme, "", "helical-wave:boundary=periodic", "P2P1", "gmres", 0.002};
    const double mean = FlowEngine().run({setup, 8, 4, 0.04}, {}).values.at("iterations");
    EXPECT_THAT(mean, AllOf(::testing::Ge(fewest), ::testing::Le(most))) << scheme;
  }
}

TEST(Counts, OfCgsOnASymmetricFlowDoNotHangOnRounding) {
  for (int nudge = 0; nudge < 16; ++nudge) {
    const Case setup{"cnle",
                     "",
                     "helical-wave:boundary=periodic",
                     "P2P1",
                     "cgs:max-iterations=300",
                     0.002 * (1 + nudge * 1e-13)};
    const RunResult result = FlowEngine().run({setup, 8, 2, 0.02}, {});
    ASSERT_EQ(result.breakdown, "") << nudge;
    // The independent implementation needs 114 and 94.
    EXPECT_NEAR(result.values.at("iterations"), 104, 20) << nudge;
  }
}

TEST(Counts, AreNeverGivenForAStepThatDidNotConverge) {
  for (const auto& [solver, cause] :
       {std::pair{"cgs:max-iterations=5", "iteration limit"},
        std::pair{"gmres:preconditioner=frozen,tolerance=1e-19", "at a relative residual"}}) {
    const RunResult result = wave(solver);
    EXPECT_THAT(result.breakdown, AllOf(HasSubstr("did not converge at step 1"), HasSubstr(cause)));
    EXPECT_FALSE(result.values.contains("iterations") || result.series.contains("iterations"));
    EXPECT_EQ(result.residuals.size(), 1);
  }
}

TEST(ConditionNumber, IsOneUnderExactFactors) {
  const Case constant_matrix{"cn-ab2", "", "travelling-wave", "P2P1", "gmres:preconditioner=frozen", 0.1};
  EXPECT_NEAR(solve(constant_matrix, 6).values.at("condition_number"), 1, 1e-6);
}

}  // namespace
}  // namespace nsverify::test
