#include "tests/defects/trial.hpp"

#include <algorithm>

#include "tests/support/expect.hpp"
#include "tests/support/files.hpp"

// A sample of scripts/calibrate, on another seed: each scheme and each mistake at least once.
namespace nsverify::test {
namespace {

constexpr unsigned seed = 1;

// The verdicts on the trials with those numbers, of which none may be `wrong`.
std::vector<Verdict> verdicts_on(Trial (*draw)(unsigned, unsigned), unsigned first, unsigned count,
                                 Verdict wrong) {
  std::vector<Verdict> verdicts;
  for (unsigned number = first; number < first + count; ++number) {
    const Trial trial = draw(seed, number);
    const Outcome outcome = outcome_of(trial, Scratch().path());
    EXPECT_FALSE(outcome.checks.empty()) << trial.family;
    EXPECT_NE(verdicts.emplace_back(overall_verdict(outcome)), wrong) << trial.family << "\n"
                                                                      << trial.problem;
  }
  return verdicts;
}

// The shares keep a judge from being right by saying nothing.
TEST(Calibration, NoRightSchemeFailsOnARandomFlowAndThreeQuartersPass) {
  const auto verdicts = verdicts_on(right_trial, 11, 22, Verdict::fail);
  EXPECT_GE(4 * std::ranges::count(verdicts, Verdict::pass), 3 * std::ssize(verdicts));
}

TEST(Calibration, NoWrongSchemePassesOnARandomFlowAndTwoThirdsFail) {
  const auto verdicts = verdicts_on(wrong_trial, 0, 9, Verdict::pass);
  EXPECT_GE(3 * std::ranges::count(verdicts, Verdict::fail), 2 * std::ssize(verdicts));
}

// The error of its first step sets u_maxl2, whose rates stay near 1.6 for four levels.
TEST(Calibration, AFirstStepByBackwardEulerPasses) {
  const Trial trial = right_trial_of("scalar-auxiliary", 2028, 55);
  EXPECT_EQ(overall_verdict(outcome_of(trial, Scratch().path())), Verdict::pass);
}

// At the viscosity 0.35, that step also holds the rates of u_l2l2 near 1.75, on further levels too.
TEST(Calibration, FurtherRunsDoNotFailASlowApproachToTheOrder) {
  const Trial trial = right_trial_of("bdf", 2031, 268);
  EXPECT_NE(overall_verdict(outcome_of(trial, Scratch().path())), Verdict::fail);
}

}  // namespace
}  // namespace nsverify::test
