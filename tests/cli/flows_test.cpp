#include <cmath>

#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace nsverify::test {
namespace {

class Flows : public ::testing::Test {
 protected:
  Exit run(const std::string& arguments) const { return run_program(folder, "run --out out " + arguments); }
  double value(const CsvRow& wanted) const {
    return std::stod(rows_with(parse_csv(content_of(folder / "out/results.csv")), wanted).at(0).at("value"));
  }

  const Scratch folder;
};

TEST_F(Flows, PastTheCourantConditionAreWarnedOfAndEndAsABlowUpWithAStepToTry) {
  const Exit exit =
      run("--scheme cip-split --problem taylor-green --viscosity 1e-5 --cells 10 --dt h --end-time 5");
  EXPECT_EQ(exit.status, 1);
  EXPECT_THAT(exit.err, AllOf(HasSubstr("warning"), HasSubstr("Courant")));
  EXPECT_THAT(exit.out, ::testing::ContainsRegex("blew up at step [0-9]+ \\(t = [0-9.]+\\): try dt = 0.002"));
}

TEST_F(Flows, OfAnExplicitSchemeTakeAStableStepByDefault) {
  const Exit exit = run("--scheme cip-imex --scheme cip-split --problem taylor-green");
  EXPECT_EQ(exit.status, 0) << exit.out;
  EXPECT_THAT(exit.err, Not(HasSubstr("warning")));
}

TEST_F(Flows, MeasuredAgainstAnotherSchemeLieWithinTheTriangleInequality) {
  const std::string level = " --problem travelling-wave --cells 8";
  run("--scheme cnle --scheme bece" + level);
  const double first = value({{"scheme", "cnle"}, {"quantity", "u_l2"}});
  const double second = value({{"scheme", "bece"}, {"quantity", "u_l2"}});
  EXPECT_EQ(run("--scheme bece --scheme cnle-stab:alpha=0 --reference cnle" + level).status, 0);
  EXPECT_NEAR(value({{"scheme", "bece"}, {"quantity", "u_l2"}}), second, first);
  EXPECT_LT(value({{"scheme", "cnle-stab:alpha=0"}, {"quantity", "u_l2"}}), 1e-10);
}

TEST_F(Flows, ThatAreSteadyStopEarlyOrSayThatTheyAreNot) {
  const std::string cavity = "--scheme bece --problem cavity --viscosity 1 --cells 4,6,8 --dt 0.5";
  EXPECT_THAT(run(cavity).out, AllOf(HasSubstr("extrapolated"), Not(HasSubstr("not steady"))));
  EXPECT_LT(value({{"quantity", "steady_time"}}), 10);
  EXPECT_THAT(run(cavity + " --end-time 1").out, HasSubstr("not steady"));
}

TEST_F(Flows, WhoseForceIsExactGetNoOrderFromItsRoundOff) {
  folder.write("shear.toml", R"(viscosity = 0.5
end_time = 0.25
[domain]
box = [[0, 1], [0, 1]]
[solution]
velocity = ["y", "0"]
pressure = "x - 0.5 + y - 0.5"
[boundary.bottom]
type = "no-slip"
[functionals]
drag = { boundary = "bottom" }
)");
  EXPECT_THAT(run("--scheme cnle --problem shear.toml --cells 2,4,8").out,
              AllOf(HasSubstr("converged to round-off"), Not(HasSubstr("not converging"))));
}

TEST_F(Flows, AreDrawnAndWrittenForParaView) {
  const Exit exit = run(
      "--scheme cnle --scheme bece --problem cylinder --refine 0 --steps 2 --pictures 0,9 --vtu 0.05,0.1");
  EXPECT_THAT(exit.err, Not(HasSubstr("warning")));
  for (const std::string field : {"vorticity", "speed", "streamlines"}) {
    EXPECT_THAT(content_of(folder / "out/report.md"), HasSubstr(field + ".svg"));
    EXPECT_THAT(content_of(folder / ("out/plots/" + field + ".svg")), HasSubstr("bece, t = 0.1"));
  }
  EXPECT_THAT(content_of(folder / "out/vtu/2-bece.pvd"),
              HasSubstr("timestep=\"0.1\" file=\"2-bece-001.vtu\""));
  EXPECT_THAT(content_of(folder / "out/vtu/2-bece-001.vtu"), HasSubstr("Name=\"velocity\""));
  const std::string drawn = content_of(folder / "out/plots/speed.dat");
  run_program(folder, "report out");
  EXPECT_TRUE(content_of(folder / "out/plots/speed.dat") == drawn);
}

TEST_F(Flows, ThatASchemeCannotRunAreRefusedWithTheReason) {
  for (const auto& [arguments, reason] :
       {std::pair{"--scheme macro-cnle --problem step", "macroelements"},
        {"--scheme cnle --element Q2Q1 --problem cylinder", "simplices"},
        {"--scheme cnle --problem cylinder --cells 8", "--refine"},
        {"--scheme cnle --problem cavity --refine 1", "--cells"},
        {"--scheme cnle --problem cylinder --refine 9", "unknowns"},
        {"--scheme cnle --problem heated-cavity", "has the equations boussinesq"},
        {"--scheme cip-imex --problem cavity --reference cnle", "cannot use the element"},
        {"--scheme cnle --problem kelvin-helmholtz:perturbation=two", "two-mode"}}) {
    const Exit exit = run(arguments);
    EXPECT_EQ(exit.status, 2) << arguments;
    EXPECT_THAT(exit.err, HasSubstr(reason));
  }
}

}  // namespace
}  // namespace nsverify::test
