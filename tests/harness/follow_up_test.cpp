#include <cmath>

#include "tests/support/expect.hpp"
#include "tests/support/model_engine.hpp"

namespace nsverify::test {
namespace {

std::string diagnosis_of(const ModelEngine::Error& error) {
  return outcome_of(study_of("cells = [8, 16, 32]"), ModelEngine(error)).checks.at(0).diagnosis;
}

TEST(Diagnosis, NamesWhatLimitsTheOrder) {
  EXPECT_THAT(diagnosis_of([](const RunSettings& run) { return std::pow(run.h(), 3) + run.dt(); }),
              HasSubstr("Time limits"));
  EXPECT_THAT(diagnosis_of([](const RunSettings& run) { return run.h() + std::pow(run.dt(), 2); }),
              HasSubstr("Space limits"));
  EXPECT_THAT(diagnosis_of([](const RunSettings& run) { return 1 + std::pow(run.dt(), 2); }),
              HasSubstr("Neither"));
  EXPECT_EQ(diagnosis_of([](const RunSettings& run) { return std::pow(run.dt(), 2); }), "");
}

TEST(Diagnosis, NamesAnInstabilityAndLetsItsFailStand) {
  const auto grows = [](const RunSettings& run) { return 1e-3 * run.cells; };
  const auto only_off_the_path = [](const RunSettings& run) {
    return run.steps > run.cells ? 1 : run.dt() / 9;
  };
  for (const auto& error : {ModelEngine::Error(grows), ModelEngine::Error(only_off_the_path)}) {
    const Check check = outcome_of(study_of("cells = [8, 16, 32]"), ModelEngine(error)).checks.at(0);
    EXPECT_EQ(check.verdict, Verdict::fail);
    EXPECT_THAT(check.diagnosis, HasSubstr("instability"));
  }
}

// The rate is 2 - 20/(cells + 20) or so: within the tolerance from about 120 cells.
double slow_to_settle(const RunSettings& run) {
  return 1.0 / (run.cells * (run.cells + 20));
}

TEST(UntilConclusive, AddsLevelsAlongThePathUntilTheVerdictIsKnown) {
  const ModelEngine engine(slow_to_settle);
  EXPECT_EQ(outcome_of(study_of(""), engine).checks.at(0).verdict, Verdict::pass);
  const Check open = outcome_of(study_of(""), engine, {.further_runs = 0}).checks.at(0);
  EXPECT_EQ(open.verdict, Verdict::inconclusive);
  EXPECT_THAT(open.with_outlook(), AllOf(HasSubstr("cells would settle it"), HasSubstr("would take about")));

  const Outcome outcome = outcome_of(study_of(""), engine, {.until_conclusive = 600, .further_runs = 0});
  EXPECT_EQ(outcome.checks.at(0).verdict, Verdict::pass);
  EXPECT_EQ(outcome.ladders[0].runs.back().settings.cells, 256);
  EXPECT_EQ(outcome.ladders[0].runs.back().settings.steps, 256);
}

TEST(UntilConclusive, TakesMoreStepsOnOneMeshWhereTimeLimits) {
  const ModelEngine engine([](const RunSettings& run) { return 1.0 / (run.steps * (run.steps + 20)); });
  const Outcome outcome = outcome_of(study_of(""), engine, {.until_conclusive = 600});
  EXPECT_EQ(outcome.checks.at(0).verdict, Verdict::pass);
  EXPECT_EQ(outcome.ladders[0].runs.size(), 3);
  EXPECT_THAT(outcome.checks.at(0).reason, HasSubstr("16 cells, dt = 0.003906"));
}

TEST(UntilConclusive, TakesAFinerMeshWhereItsErrorHidesTheOrderInTime) {
  const ModelEngine engine([](const RunSettings& run) {
    return std::pow(run.h(), 6) * 1e4 * (1 + std::pow(run.dt(), 0.1)) + 1e-3 * run.dt() * run.dt();
  });
  const Study study = study_of("cells = 8\ndt = [0.1, 0.05, 0.025, 0.0125]");
  EXPECT_THAT(outcome_of(study, engine).checks.at(0).reason, HasSubstr("a finer mesh would show"));
  const Outcome outcome = outcome_of(study, engine, {.until_conclusive = 600});
  EXPECT_EQ(outcome.checks.at(0).verdict, Verdict::pass);
  EXPECT_EQ(outcome.ladders[0].runs.size(), 4);
}

TEST(Advice, SaysWhenTheLevelIsOutOfReach) {
  const ModelEngine engine([](const RunSettings& run) { return 1.0 / run.cells / (run.cells + 2000); });
  const Check check = outcome_of(study_of("cells = [1024, 2048, 4096]"), engine).checks.at(0);
  EXPECT_EQ(check.verdict, Verdict::inconclusive);
  EXPECT_THAT(check.outlook, HasSubstr("out of reach"));
}

TEST(UntilConclusive, StopsBeforeTheTimeIsPassed) {
  const Outcome outcome =
      outcome_of(study_of(""), ModelEngine(slow_to_settle), {.until_conclusive = 1e-9, .further_runs = 0});
  EXPECT_EQ(outcome.ladders[0].runs.size(), 3);
  EXPECT_THAT(outcome.checks.at(0).outlook, HasSubstr("more than the time left"));
}

}  // namespace
}  // namespace nsverify::test
