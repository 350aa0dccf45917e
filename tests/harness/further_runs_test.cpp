#include <algorithm>
#include <cmath>

#include "tests/support/expect.hpp"
#include "tests/support/model_engine.hpp"

namespace nsverify::test {
namespace {

using enum Verdict;

Outcome outcome_with(const ModelEngine::Error& error, const std::string& lines = "cells = [8, 16, 32]") {
  return outcome_of(study_of(lines), ModelEngine(error));
}

int most_cells(const Outcome& outcome) {
  const auto cells = [](const Run& run) { return run.settings.cells; };
  return cells(std::ranges::max(outcome.ladders[0].further_runs, {}, cells));
}

// Of order 1.5 down to 32 cells, and of order 2 from there on.
double late_bloomer(int cells) {
  return std::pow(cells, -1.5) * std::min(1.0, std::sqrt(32.0 / cells));
}

// Each further level is past the work of a few seconds, and ten times the ladder's.
class CostlyEngine : public ModelEngine {
 public:
  using ModelEngine::ModelEngine;
  Cost cost(const RunSettings& settings) const override {
    return {1e3, 1e9 * std::pow(settings.cells, 2.4) * settings.steps};
  }
};

TEST(AFail, InTimeIsConfirmedByMoreStepsOnTheFinestMesh) {
  const Outcome outcome = outcome_of(
      study_of("cells = [8, 16, 32]"),
      CostlyEngine([](const RunSettings& run) { return std::pow(run.h(), 3) + std::pow(run.dt(), 1.5); }));
  EXPECT_EQ(outcome.checks.at(0).verdict, fail);
  EXPECT_THAT(outcome.checks.at(0).reason, HasSubstr("32 cells, dt = 0.01562 confirm it"));
  EXPECT_EQ(outcome.ladders[0].runs.size(), 3);
  EXPECT_EQ(most_cells(outcome), 32);
}

TEST(AFail, InSpaceIsConfirmedByAFullLevel) {
  const Outcome outcome = outcome_with([](const RunSettings& run) { return std::pow(run.h(), 1.5); });
  EXPECT_EQ(outcome.checks.at(0).verdict, fail);
  EXPECT_EQ(outcome.ladders[0].runs.size(), 3);
  EXPECT_EQ(most_cells(outcome), 64);
}

TEST(AFail, IsWithdrawnIfFurtherRunsShowTheOrder) {
  const auto in_space = [](const RunSettings& run) { return late_bloomer(run.cells); };
  const auto in_time = [](const RunSettings& run) { return late_bloomer(run.steps); };
  for (const Outcome& outcome : {outcome_with(in_space), outcome_with(in_time),
                                 outcome_with(in_time, "cells = 8\ndt = [0.125, 0.0625, 0.03125]")}) {
    EXPECT_EQ(outcome.checks.at(0).verdict, pass);
    EXPECT_THAT(outcome.checks.at(0).reason, HasSubstr("Further runs went on to"));
    EXPECT_EQ(outcome.ladders[0].runs.size(), 3);
  }
}

TEST(AFail, IsNotConfirmedByARateThatTurnsUpwards) {
  const std::map<int, double> halvings_of_error{{4, 0}, {8, 2.06}, {16, 3.66}, {32, 5.18}, {64, 6.77}};
  const CostlyEngine engine(
      [&](const RunSettings& run) { return std::exp2(-halvings_of_error.at(run.steps)); });
  const Check check = outcome_of(study_of("cells = [4, 8, 16, 32]"), engine).checks.at(0);
  EXPECT_EQ(check.verdict, inconclusive);
  EXPECT_THAT(check.reason, HasSubstr("2.06, 1.60, 1.52, 1.59"));
}

TEST(AFail, ThatCannotBeConfirmedStandsAndSaysSo) {
  const CostlyEngine engine([](const RunSettings& run) { return std::pow(run.h(), 1.5); });
  const Outcome outcome = outcome_of(study_of("cells = [8, 16, 32]"), engine);
  EXPECT_EQ(outcome.checks.at(0).verdict, fail);
  EXPECT_THAT(outcome.checks.at(0).reason, HasSubstr("more work than --further-runs allows"));
  EXPECT_EQ(most_cells(outcome), 32);
}

TEST(FurtherRuns, TakeNoMoreThanTheFactorOfTheLaddersWork) {
  const ModelEngine engine([](const RunSettings& run) { return std::pow(run.h(), 1.5); });
  const double ladder = 8 * 8 + 16 * 16 + 32 * 32;
  for (const double factor : {0.0, 1.0, 5.0, 20.0}) {
    const Outcome outcome = outcome_of(study_of("cells = [8, 16, 32]"), engine, {.further_runs = factor});
    double work = 0;
    for (const auto& run : outcome.ladders[0].further_runs) work += engine.cost(run.settings).work;
    EXPECT_LE(work, factor * ladder);
    EXPECT_EQ(outcome.checks.at(0).verdict, fail) << factor;
    if (factor == 20) {
      EXPECT_EQ(most_cells(outcome), 64);
    }
  }
}

TEST(AFail, ThatTheStudyForeseesNeedsNoFurtherRun) {
  const Outcome outcome = outcome_with([](const RunSettings& run) { return run.h(); }, R"(
[[known]]
quantity = "u_l2"
verdict = "fail"
why = "it is of first order")");
  EXPECT_EQ(overall_verdict(outcome), pass);
  EXPECT_TRUE(outcome.ladders[0].further_runs.empty());
}

}  // namespace
}  // namespace nsverify::test
