// The problem files of tests/cases/runs, through the program.
#include <cmath>

#include "fem/basics/numbers.hpp"
#include "schemes/loop/flow_engine.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace nsverify::test {
namespace {

class ProblemFile : public ::testing::Test {
 protected:
  void SetUp() override { std::filesystem::copy(source_file("tests/cases/runs"), folder.path()); }

  Exit run(const std::string& arguments) const { return run_program(folder, "run --out out " + arguments); }

  // Of the last run, level by level.
  Numbers values(const std::string& quantity) const {
    Numbers all;
    for (const auto& row :
         rows_with(parse_csv(content_of(folder / "out/results.csv")), {{"quantity", quantity}}))
      all.push_back(std::stod(row.at("value")));
    return all;
  }

  double value_after(const std::string& arguments, const std::string& quantity) const {
    const Exit exit = run(arguments + " --quantities " + quantity);
    EXPECT_EQ(exit.status, 0) << exit.out << exit.err;
    const Numbers all = values(quantity);
    return all.empty() ? NAN : all.back();
  }

  const Scratch folder;
};

TEST_F(ProblemFile, TheDragOfBdf3IsOfThirdOrder) {
  run("--scheme bdf:order=3 --problem timeonly-drag.toml --cells 4 --dt 1/160,1/320 --quantities drag");
  const Numbers drag = values("drag");
  const double exact = 0.05 * std::sin(2);
  EXPECT_NEAR(std::log2((drag.at(0) - exact) / (drag.at(1) - exact)), 3, 0.15);
}

TEST_F(ProblemFile, AFirstOrderSchemeFailsAlikeUnderAnyAmbientPressure) {
  Numbers first;
  for (const std::string pressure : {"P0=0", "P0=101.325", "P0=101325", "P0=101325,g=9.81"}) {
    const Exit exit =
        run("--scheme bece --problem ambient-pressure.toml:" + pressure +
            " --element Q4Q3 --cells 3x3,4x4,6x6 --dt 5,2.5,1.25 --quantities u_l2 --expect u_l2=3");
    EXPECT_EQ(exit.status, 1) << exit.out;
    if (first.empty()) first = values("u_l2");
    for (int level = 0; level < 3; ++level)
      EXPECT_NEAR(values("u_l2").at(level) / first.at(level), 1, 0.01) << pressure;
  }
}

TEST_F(ProblemFile, AnImpulsiveStartIsByTheL2ProjectionAndSaysSo) {
  const std::string couette = "--scheme bdf --problem startup-couette.toml --cells 32 --dt h/50";
  EXPECT_NEAR(value_after(couette, "drag"), 0.03400, 1e-4);
  EXPECT_THAT(content_of(folder / "out/report.md"), HasSubstr("so the start is l2"));
  EXPECT_NEAR(value_after(couette + " --start stokes", "drag"), 1, 1e-8);
  EXPECT_THAT(content_of(folder / "out/report.md"), Not(HasSubstr("so the start is l2")));
}

TEST_F(ProblemFile, PicardAndNewtonAgreeUnderALargeGradDivTerm) {
  const std::string cnfe =
      "--problem picard-layer.toml --element Q5Q4 --refine 0 --dt 0.01 --steps 8 --scheme "
      "cnfe:grad-div=1e4,iteration=";
  EXPECT_NEAR(value_after(cnfe + "picard", "u_l2") / value_after(cnfe + "newton", "u_l2"), 1, 1e-3);
}

// The spaces hold this solution, so both errors are the roundings of a term that is 1e8 times the viscous
// one.
TEST_F(ProblemFile, AutoIsAsAccurateAsTheDirectSolverUnderALargeGradDivTerm) {
  const auto result_of = [&](const std::string& solver) {
    const std::string file = folder / "graddiv-layer.toml";
    const FlowEngine engine;
    return engine.run({.setup = {"bdf:grad-div=1e4", "", file, "Q3Q2", solver, 1e-4},
                       .cells = 1,
                       .steps = 3,
                       .end_time = 3000,
                       .mesh_size = engine.problem(file).mesh_size},
                      {});
  };
  const RunResult automatic = result_of("auto");
  EXPECT_LT(automatic.values.at("u_l2"), 2 * result_of("direct").values.at("u_l2"));
  EXPECT_LT(automatic.values.at("u_l2"), automatic.round_off);
}

TEST_F(ProblemFile, WithAProbeInASolidOrACellThatFoldsIsRefusedWithThePlace) {
  for (const auto& [file, complaint] :
       {std::pair{"probe-in-solid.toml", ":14:75: to: the point lies outside"},
        {"curved-layer.toml", ":4:1: domain: the curved cell at ("}}) {
    const Exit exit = run(std::string("--scheme bdf --dt 0.1 --end-time 0.2 --problem ") + file);
    EXPECT_EQ(exit.status, 2);
    EXPECT_THAT(exit.err, HasSubstr(std::string(file) + complaint));
  }
}

// Poiseuille's flow under the force 8, half of which each wall takes.
TEST_F(ProblemFile, AFlowThatAForceDrivesFromRestStopsWhenSteadyAndHasARoundOff) {
  EXPECT_NEAR(value_after("--scheme bece --problem forced-from-rest.toml --cells 4,6,8 --dt 0.5", "drag"), 4,
              1e-5);
  EXPECT_THAT(values("steady_time"), ElementsAre(::testing::Lt(10), ::testing::Lt(10), ::testing::Lt(10)));
  EXPECT_EQ(run("--scheme bece --problem forced-from-rest.toml --cells 4,6,8 --dt 0.5").status, 0);
  EXPECT_THAT(content_of(folder / "out/checks.csv"), HasSubstr("Further runs went on"));  // to a fourth level
  EXPECT_EQ(run("--scheme bece --problem forced-round-off.toml --dt 0.5 --quantities p_l2").status, 0);
  EXPECT_THAT(content_of(folder / "out/checks.csv"), HasSubstr("round-off"));
}

TEST_F(ProblemFile, ASteadyRunGoesOnUntilItsDataHaveSettled) {
  for (const std::string ramp : {"a", "b", "c", "d"}) {
    EXPECT_NEAR(
        value_after("--scheme bdf --cells 4 --dt 0.05 --problem steady-later.toml:ramp=" + ramp, "drag"), 1,
        1e-5)
        << ramp;
    EXPECT_THAT(values("steady_time"), ElementsAre(::testing::Lt(10))) << ramp;
  }
}

TEST_F(ProblemFile, ASteadySolutionHasOrdersInHAndNeitherSumsOverTimeNorAnEndTime) {
  const std::string stokes = "--scheme bece --problem steady-stokes.toml";
  const Exit refused = run(stokes + " --end-time 1 --quantities p_l1l2 --expect p_l1l2=4");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("p_l1l2 is taken over time"));
  EXPECT_EQ(run(stokes).status, 0);
  Values orders;
  for (const auto& check : parse_csv(content_of(folder / "out/checks.csv")))
    orders[check.at("quantity")] = std::stod(check.at("expected"));
  EXPECT_EQ(orders, (Values{{"u_l2", 3}, {"u_h1", 2}, {"p_l2", 2}}));
}

// The spaces hold both solutions, and the schemes are exact on them.
TEST_F(ProblemFile, FrozenFactorsConvergeOnASolutionThatIsNearlyZero) {
  EXPECT_LT(value_after("--scheme scalar-auxiliary --problem frozen-sav.toml --dt 0.01 --steps 6 --cells 2 "
                        "--solver gmres:preconditioner=frozen",
                        "u_l2"),
            1e-7);
}

TEST_F(ProblemFile, AbaqussFluidHexahedronIsRead) {
  EXPECT_LT(value_after("--scheme bdf --problem FC3D8.toml", "u_l2"), 1e-12);
}

// Q8Q7 resolves the layer of width (nu dt)^(1/2) that gives the order 7/4.
TEST_F(ProblemFile, Sdirk2LosesAQuarterOfAnOrderInTheGradientOnlyWhereWallValuesChange) {
  const Exit exit =
      run("--scheme sdirk2 --problem crossed-waves --element Q8Q7 --cells 4 --end-time 0.1 "
          "--dt 1/40,1/80,1/160 --quantities u_h1");
  EXPECT_EQ(exit.status, 0) << exit.out;
  const Numbers errors = values("u_h1");
  EXPECT_NEAR(std::log2(errors.at(1) / errors.at(2)), 1.75, 0.1);
  for (const auto& [problem, order] : {std::pair{"crossed-waves", 1.75}, {"forced-vortex", 2.0}}) {
    EXPECT_THAT(FlowEngine().bounds({"sdirk2", "", problem, "P2P1", "auto", 0.1}).at("u_h1").terms,
                ElementsAre(Term{.h = 2}, Term{.dt = order}));
  }
}

}  // namespace
}  // namespace nsverify::test
