#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

// The further runs that settle an inconclusive order, and the conventions on steps that the audit shares.
namespace nsverify::test {
namespace {

class Decisive : public ::testing::Test {
 protected:
  Exit run(const std::string& arguments) const { return run_program(folder, "run --out out " + arguments); }

  CsvRow check_of(const std::string& quantity) const {
    return rows_with(parse_csv(content_of(folder / "out/checks.csv")), {{"quantity", quantity}}).at(0);
  }

  std::vector<double> values_of(const std::string& quantity) const {
    std::vector<double> values;
    for (const auto& row :
         rows_with(parse_csv(content_of(folder / "out/results.csv")), {{"quantity", quantity}}))
      values.push_back(std::stod(row.at("value")));
    return values;
  }

  const Scratch folder;  // NOLINT(*-non-private-member-variables-in-classes)
};

TEST_F(Decisive, AFirstStepByBackwardEulerIsJudgedOnShorterSteps) {
  const std::string ladder = "--scheme bdf --problem crossed-waves";
  EXPECT_EQ(run(ladder + " --further-runs none").status, 3);
  EXPECT_EQ(run(ladder).status, 0);
  EXPECT_THAT(check_of("u_maxl2").at("reason"), HasSubstr("the first steps were judged alone"));
}

// Backward Euler's first steps have the order 2, and its later ones do not.
TEST_F(Decisive, FirstStepsOfTheRightOrderExcuseNoLaterOnes) {
  EXPECT_EQ(run("--scheme bece --problem crossed-waves --quantities u_maxl2 --expect u_maxl2=2").status, 1);
}

TEST_F(Decisive, ALadderInTimeUnderTheMeshsErrorGoesOnWithARicherElement) {
  const std::string ladder = " --problem crossed-waves --cells 4 --dt 1/20,1/40,1/80 --quantities u_l2h1";
  const Exit right = run("--scheme sav-ddc" + ladder);
  EXPECT_EQ(right.status, 0) << right.out;
  EXPECT_THAT(check_of("u_l2h1").at("reason"), HasSubstr("went on to Q8Q7"));
  EXPECT_EQ(run("--scheme cnle:extrapolation=constant --expect u_l2h1=2" + ladder).status, 1);
}

// By Aggul's Theorem 4.2, av-ddc has the order 2. On this flow its rates in u_l2 first fall, from 1.5 to 1.3.
TEST_F(Decisive, TheSameStepsOnARicherElementConfirmNoFail) {
  folder.write("dip.toml", R"toml(viscosity = 0.049
end_time = 1
domain.box = [[0, 1.21], [0, 0.79]]
parameters.psi = "0.064*sin(3.57*x + 3.36*y - 2.93*t + 2.62) + 0.102*sin(-2.48*x - 2.66*y - 1.59*t + 0.02)"
solution.stream_function = "sin(pi*y/0.79)^2*psi"
solution.pressure = "0.98*cos(-1.98*x - 1.74*y - 2.85*t + 0.87)"
)toml");
  const Exit exit = run("--scheme av-ddc --problem dip.toml --cells 32 --dt 0.1,0.05,0.025,0.0125");
  EXPECT_THAT(check_of("u_l2h1").at("reason"), HasSubstr("went on to Q8Q7"));
  EXPECT_NE(check_of("u_l2").at("verdict"), "fail") << exit.out;
}

const std::string in_time =
    " --problem crossed-waves --element Q8Q7 --cells 4 --dt 1/40,1/80,1/160 --quantities u_l2l2";

TEST_F(Decisive, WeightsForEqualStepsLoseTheirOrderOnUnevenOnesWithoutFailing) {
  for (const char* uneven : {"alternating", "random"}) {
    const Exit general = run(fmt::format("--scheme bdf{} --uneven {}", in_time, uneven));
    EXPECT_EQ(general.status, 0) << general.out;
    EXPECT_EQ(check_of("u_l2l2").at("verdict"), "pass");
  }
  const Exit fixed =
      run("--scheme cn-ab2 --problem crossed-waves --element Q6Q5 --cells 4 --dt 1/200,1/400,1/800 "
          "--quantities u_l2l2 --uneven alternating");
  EXPECT_EQ(fixed.status, 0);
  EXPECT_THAT(fixed.out, HasSubstr("loses its order on uneven steps"));
  EXPECT_EQ(run("--scheme cnle --uneven alternating --expect u_l2l2=2" + in_time).status, 1);
}

TEST_F(Decisive, RandomStepsAreTheSameEveryTime) {
  const std::string level = "--scheme bdf --problem crossed-waves --cells 4 --dt 0.05 --fresh";
  run(level + " --uneven random");
  const auto first = values_of("u_l2");
  run(level + " --uneven random");
  EXPECT_EQ(values_of("u_l2"), first);
  run(level);
  EXPECT_NE(values_of("u_l2"), first);
}

// BDF2 is exact on a flow that is quadratic in time, and its first step by backward Euler is not.
TEST_F(Decisive, AnExactHistoryTakesThePlaceOfTheStart) {
  folder.write("shear.toml",
               "domain.box = [[0, 1], [0, 1]]\n[solution]\nvelocity = ['(1 + t + t^2)*y^2', '0']\n"
               "pressure = '0'\n");
  const std::string level =
      "--scheme bdf --problem shear.toml --viscosity 0.1 --cells 4 --dt 0.1 --end-time 0.5";
  run(level + " --history exact");
  EXPECT_LT(values_of("u_maxl2").at(0), 1e-9);
  run(level);
  EXPECT_GT(values_of("u_maxl2").at(0), 1e-5);
  const Exit refused = run("--scheme bdf --problem cavity --history exact");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("exact solution"));
}

}  // namespace
}  // namespace nsverify::test
