#include "harness/judging/judge.hpp"

#include <cmath>

#include "harness/model/bound.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/property.hpp"

namespace nsverify::test {
namespace {

// Halving sizes whose pairs have these rates, and whose finest error is given.
std::vector<Sample> with_rates(const std::vector<double>& rates, double finest_error = 1e-4) {
  std::vector<Sample> samples(rates.size() + 1,
                              {std::exp2(-3.0 - static_cast<double>(rates.size())), finest_error});
  for (std::size_t i = rates.size(); i-- > 0;) {
    samples[i] = {2 * samples[i + 1].size, samples[i + 1].error * std::exp2(rates[i])};
  }
  return samples;
}

struct Example {
  std::string name;
  std::vector<Sample> samples;
  Verdict verdict;
  std::string reason;
};

class DocumentedLadder : public ::testing::TestWithParam<Example> {};

TEST_P(DocumentedLadder, GetsItsVerdictAndReason) {
  const Judgement judgement = judge(GetParam().samples, 2);
  EXPECT_EQ(judgement.verdict, GetParam().verdict) << judgement.reason;
  EXPECT_THAT(judgement.reason, HasSubstr(GetParam().reason));
}

using enum Verdict;
INSTANTIATE_TEST_SUITE_P(
    Verdicts, DocumentedLadder,
    ::testing::ValuesIn(std::vector<Example>{
        {"Settles", with_rates({1.81, 1.96, 1.98}), pass, "settle at"},
        {"SettlesFromAbove", with_rates({2.8, 2.5, 2.25}), pass, "higher"},
        {"StaysAbove", with_rates({3, 3}), pass, "higher"},
        {"LandsOnTheOrder", with_rates({2.7, 2.02}), pass, "settle at"},
        {"ClosesInAtTheEdge", with_rates({1.68, 1.84}), pass, "closing in"},
        {"FallsOntoTheOrder", with_rates({2.26, 2.14, 1.98}), pass, "settle at"},
        {"HandsOverFromAFasterTerm", with_rates({2.94, 2.79, 2.51, 2.21}), pass, "higher"},
        {"SettlesAfterStrayLevels", with_rates({1.28, 2.27, 1.98, 1.99}), pass, "settle at"},
        {"Scatters", with_rates({2.05, 1.93, 2.06, 1.91}), pass, "settle at"},
        {"RisesIntoTheTolerance", with_rates({1.81, 1.86}), pass, "settle at"},
        {"RoundOff", {{0.4, 3e-15}, {0.2, 8e-15}, {0.1, 2e-14}}, pass, "discrete space"},
        {"ExactlyZero", {{0.4, 0}, {0.2, 0}, {0.1, 0}}, pass, "discrete space"},
        {"MeetsTheFloor", with_rates({2, 2, 0.1}, 1e-13), pass, "floor"},
        {"MeetsTheFloorFromFarAbove", with_rates({2, 2, 2, 2, 2, 2, 0.1}, 1e-13), pass, "floor"},
        {"StillRising", with_rates({0.65, 0.99, 1.31, 1.52}), inconclusive, "refining to"},
        {"AggulTable1", with_rates({1.25, 1.50, 1.71}), inconclusive, "still rising"},
        {"AggulTable4", with_rates({1.20, 1.54, 1.69, 1.78}), inconclusive, "still rising"},
        {"FallingAway", with_rates({2, 1.96, 1.87}), inconclusive, "falling away"},
        {"Erratic", with_rates({2.9, 0.8, 2.6}), inconclusive, "erratic"},
        {"OneJump", with_rates({0.8, 2.6}), inconclusive, "jump"},
        {"ShootsThroughTheOrder", with_rates({1.43, 1.77, 2.12}), inconclusive, "jump"},
        {"ALittleBelowOnFewLevels", with_rates({1.8, 1.8}), inconclusive, "correct scheme"},
        {"AfterADip", with_rates({1.58, 1.39, 1.63}), inconclusive, "still rising"},
        {"AfterAPeak", with_rates({4.8, -0.9}), inconclusive, "just dropped"},
        {"RisesWithoutEnd", with_rates({2.4, 3.1, 3.8}), inconclusive, "sizes or the norm may be misread"},
        {"FarAboveAndUnsettled", with_rates({4, 8}), inconclusive, "misread"},
        {"RisesTooSlowlyToAdviseOn", with_rates({0.1, 0.4}), inconclusive, "would show how fast"},
        {"FallsFromFarAbove", with_rates({4.9, 4.2}), pass, "the last by 2.20"},
        {"SteadyAtARateThatNoMethodHas", with_rates({43, 43}), inconclusive, "higher than any method"},
        {"GrowsSteadilyAtRoundOff", with_rates({-4.3, -4.3}, 1e-13), inconclusive, "grows steadily"},
        {"TwoLevels", with_rates({2}), inconclusive, "three levels"},
        {"SettlesBelow", with_rates({1.45, 1.49, 1.5}), fail, "near 1.50"},
        {"SettlesJustBelow", with_rates({1.75, 1.75, 1.75}), fail, "near 1.75"},
        {"ALittleBelowOnManyLevels", with_rates({1.8, 1.8, 1.8, 1.8, 1.8}), fail, "near 1.80"},
        {"FirstOrderInSmallUnits", with_rates({1, 1}, 1e-15), fail, "near 1.00"},
        {"FallsBelow", with_rates({1.9, 1.6, 1.2}), fail, "towards 1"},
        {"Stalls", with_rates({1.8, 0.9, 0.2}), fail, "order 0"},
        {"StallsAtOnce", with_rates({2, 2, 0.1}), fail, "order 0"},
        {"WrongOrderAboveTheFloor", with_rates({1, 1, 1, 1, 1, 1, 1, 0}, 1e-12), fail, "near 1.00"},
        {"Grows", with_rates({-0.5, -1}), fail, "grows"},
        {"NotANumber", {{0.4, 1}, {0.2, 0.25}, {0.1, NAN}}, fail, "nan"},
        {"Infinite", {{0.4, 1}, {0.2, INFINITY}}, fail, "inf"}}),
    [](const auto& example) { return example.param.name; });

TEST(Judge, UsesTheTrueRatiosOfSizes) {
  std::vector<Sample> samples;
  for (const double cells : {5, 7, 12, 13}) samples.push_back({1 / cells, 3 * std::pow(cells, -1.5)});
  const Judgement judgement = judge(samples, 1.5);
  EXPECT_EQ(judgement.verdict, pass);
  EXPECT_NEAR(judgement.fit->order, 1.5, 1e-12);
  EXPECT_EQ(judge(samples, 2).verdict, fail);
}

TEST(Judge, ALooseSolverNeverEarnsAPass) {
  const Judgement judgement = judge(with_rates({0.2, 0.1, 0}), 2, {.solver_floor = 1e-3});
  EXPECT_EQ(judgement.verdict, inconclusive);
  EXPECT_THAT(judgement.reason, HasSubstr("tighter solver"));
}

TEST(Judge, PassesRatesThatAnyReaderAccepts) {
  EXPECT_EQ(judge(with_rates({3.01, 3, 2.93}), 3).verdict, pass);
}

TEST(Judge, DoesNotFailAFallThatAnUnknownSolverMayExplain) {
  for (const auto& rates : {std::vector{4.93, 4.85, 2.68, 0.88}, std::vector{4.9, 4.8, 3.0, 2.0}}) {
    const Judgement judgement = judge(with_rates(rates, 1e-9), 5, {.possible_floor = 1e-7});
    EXPECT_NE(judgement.verdict, fail);
    EXPECT_THAT(judgement.reason, HasSubstr("floor"));
    EXPECT_EQ(judge(with_rates(rates), 5, {.possible_floor = 1e-7}).verdict, fail);
  }
  EXPECT_EQ(judge(with_rates({4, 4, 4}, 1e-9), 5, {.possible_floor = 1e-7}).verdict, fail);
}

TEST(Judge, TakesTheToleranceThatItIsGiven) {
  EXPECT_EQ(judge(with_rates({1.7, 1.7, 1.7, 1.7}), 2, {.tolerance = 0.4}).verdict, pass);
  EXPECT_EQ(judge(with_rates({1.9, 1.9, 1.9, 1.9}), 2, {.tolerance = 0.01}).verdict, fail);
  EXPECT_NE(judge(with_rates({0, 0, 0, 0}), 0.1).verdict, pass);
}

TEST(Judge, FitsOnlyTheAsymptoticWindow) {
  const auto samples = with_rates({0.9, 1.5, 2, 2});
  const Fit fit = *judge(samples, 2).fit;
  EXPECT_NEAR(fit.order, 2, 1e-12);
  EXPECT_EQ(fit.coarsest_size, samples[2].size);
  EXPECT_EQ(fit.finest_size, samples[4].size);
}

TEST(Judge, IgnoresTheOrderOfRowsAndTheUnitsOfSizesAndErrors) {
  EXPECT_TRUE(holds([] {
    std::vector<double> rates(*rc::gen::inRange(2, 6));
    for (double& rate : rates) rate = *rc::gen::inRange(-50, 350) / 100.3;
    const auto samples = with_rates(rates);
    std::vector<Sample> changed(samples.rbegin(), samples.rend());
    std::swap(changed[0], changed[1]);
    for (auto& sample : changed) sample = {sample.size * 64, sample.error * 1024};
    return judge(samples, 2).verdict == judge(changed, 2).verdict;
  }));
}

TEST(Rates, TheSlopeHasTheTextbookStandardError) {
  // log-log points (0, 0), (1, 1), (2, 3): slope 3/2, residuals (1, -2, 1)/6.
  const std::vector<Sample> samples{{1, 1}, {std::exp(1), std::exp(1)}, {std::exp(2), std::exp(3)}};
  EXPECT_NEAR(fit_slope(samples).value, 1.5, 1e-14);
  EXPECT_NEAR(fit_slope(samples).standard_error, std::sqrt(1.0 / 12), 1e-14);
}

TEST(Rates, DistancesInTimeGiveBackTheErrorsWhateverTheRatiosAndTheFirstGuess) {
  const std::vector steps{0.1, 0.07, 0.03, 0.02};
  std::vector<double> distances;
  distances.reserve(3);
  for (int i = 0; i < 3; ++i) distances.push_back(5 * (steps[i] - steps[i + 1]));
  for (const auto& [dt, error] : errors_from_distances(steps, distances, true, 2))
    EXPECT_NEAR(error, 5 * dt, 1e-6);
}

TEST(ExpectedOrder, IsThatOfTheSlowestTermAlongThePath) {
  const Bound plain{{{.h = 3}, {.dt = 2}}};
  const Bound stabilised{{{.h = 2}, {.h = 1, .dt = 1}, {.dt = 2}}};
  EXPECT_EQ(expected_order(plain, {1, 1}), 2);
  EXPECT_EQ(expected_order(plain, {1, 1.5}), 3);
  EXPECT_EQ(expected_order(plain, {1, 0}), 3);
  EXPECT_EQ(expected_order(stabilised, {1, 1}), 2);
  EXPECT_EQ(expected_order(stabilised, {0, 1}), 1);
  EXPECT_EQ(to_string(stabilised), "h^2 + h dt + dt^2");
}

}  // namespace
}  // namespace nsverify::test
