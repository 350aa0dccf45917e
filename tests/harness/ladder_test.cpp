#include <cmath>
#include <csignal>

#include "harness/model/serialise.hpp"
#include "harness/planning/plan.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/model_engine.hpp"

namespace nsverify::test {
namespace {

double right_error(const RunSettings& run) {
  return std::pow(run.h(), 3) + std::pow(run.dt(), 2);
}

double first_order_in_time(const RunSettings& run) {
  return std::pow(run.h(), 3) + run.dt();
}

std::vector<Ladder> planned(const std::string& lines) {
  return plan(study_of(lines), ModelEngine(right_error));
}

std::string plan_refusal(const std::string& lines) {
  return refusal([&] { planned(lines); });
}

Check check_of(const std::string& lines, const ModelEngine::Error& error, const ProblemFacts& facts = {}) {
  return outcome_of(study_of(lines), ModelEngine(error, facts)).checks.at(0);
}

TEST(Plan, StepsAreEqualAndEndOnTheEndTime) {
  EXPECT_EQ(planned("cells = 8\ndt = 0.3")[0].runs[0].settings.dt(), 0.25);
  EXPECT_EQ(planned("cells = 8\ndt = 0.1\nend_time = 1.1")[0].runs[0].settings.steps, 11);
  EXPECT_EQ(planned("cells = 8\ndt = 0.25\nsteps = 3")[0].runs[0].settings.end_time, 0.75);
}

TEST(Plan, TheExpectedOrderFollowsThePath) {
  const auto order = [](const std::string& lines) { return planned(lines)[0].expectations.at(0).order; };
  EXPECT_EQ(order("dt = 'h/2'"), 2);
  EXPECT_EQ(order("dt = 'h^1.5'"), 3);
  EXPECT_EQ(order("dt = 0.01"), 3);
  EXPECT_EQ(order("dt = [0.1, 0.05, 0.025]"), 2);
  EXPECT_EQ(order("cells = [4, 16]\ndt = [0.1, 0.05]"), 1);
  EXPECT_EQ(order("expect = { u_l2 = 2.5 }"), 2.5);
}

TEST(Plan, SweepsMultiplyAndLaddersInheritTheFilesSettings) {
  const auto ladders = planned(
      "scheme = ['a', 'b']\ncells = '16, 4, 8'\n[[ladder]]\nviscosity = [1, '1/4']\n[[ladder]]\nscheme = "
      "'c'");
  ASSERT_EQ(ladders.size(), 5);
  EXPECT_EQ(ladders[3].setup().scheme, "b");
  EXPECT_EQ(ladders[3].setup().viscosity, 0.25);
  EXPECT_EQ(ladders[3].group, 1);
  EXPECT_EQ(ladders[4].setup().scheme, "c");
  EXPECT_EQ(ladders[4].runs.front().settings.cells, 4);
}

TEST(Plan, NothingIsJudgedWithoutAnOrderToMeasure) {
  for (const auto* lines : {"cells = 8", "steps = 2", "viscosity = 0"}) {
    EXPECT_TRUE(planned(lines)[0].expectations.empty()) << lines;
  }
  EXPECT_THAT(plan_refusal("steps = 2\nexpect = 'u_l2=2'"), HasSubstr("different times"));
}

TEST(Plan, ContradictionsAreRefusedWithTheirPlace) {
  EXPECT_THAT(plan_refusal("\ncells = [8, 8, 16]"),
              HasSubstr("study.toml:2:9: cells: the level of 8 cells is given twice"));
  EXPECT_THAT(plan_refusal("cells = [4, 8, 16]\ndt = [0.1, 0.05]"), HasSubstr("as many of each"));
  EXPECT_THAT(plan_refusal("cells = 4\ndt = [0.4, 0.35]"), HasSubstr("both give 3 steps"));
  EXPECT_THAT(plan_refusal("dt = '0.01/h'"), HasSubstr("grows"));
  EXPECT_THAT(plan_refusal("steps = 2\nend_time = 1"), HasSubstr("not both"));
  EXPECT_THAT(plan_refusal("expect = 'u_l3=2'"), HasSubstr("Did you mean 'u_l2'"));
}

TEST(Floor, OfAFixedMeshIsNotTheSchemesFailure) {
  for (const auto* steps : {"[0.04, 0.02, 0.01]", "[0.05, 0.04, 0.02, 0.0125]"}) {
    const Check check = check_of(std::string("cells = 4\ndt = ") + steps, right_error);
    EXPECT_EQ(check.verdict, Verdict::pass) << check.reason;
    EXPECT_TRUE(check.from_differences);
    EXPECT_NEAR(*check.observed, 2, 1e-6);
  }
}

TEST(Floor, DoesNotHideAWrongOrder) {
  const Check check = check_of("cells = 4\ndt = [0.04, 0.02, 0.01]", first_order_in_time);
  EXPECT_EQ(check.verdict, Verdict::fail);
  EXPECT_NEAR(*check.observed, 1, 1e-6);
}

TEST(Floor, ThatItselfChangesWithTheStepIsNotTheSchemesFailure) {
  const auto restless = [](const RunSettings& run) {
    return std::pow(run.h(), 3) * (2 + std::pow(run.dt(), 0.1)) + std::pow(run.dt(), 2);
  };
  EXPECT_EQ(check_of("cells = 4\ndt = [0.008, 0.004, 0.002, 0.001]", restless).verdict,
            Verdict::inconclusive);
}

TEST(Floor, WithALayerInTimeIsNotTheSchemesFailureEvenAfterLargerErrors) {
  const auto layered = [](const RunSettings& run) {
    return std::pow(run.h(), 3) * (1 + 2 * std::pow(run.dt(), 0.65)) + std::pow(run.dt(), 2);
  };
  EXPECT_NE(check_of(R"(cells = 8
dt = ["1/8", "1/16", "1/32", "1/64", "1/128", "1/256", "1/512", "1/1024", "1/2048"])",
                     layered)
                .verdict,
            Verdict::fail);
}

TEST(Floor, WhoseLayerShowsOnlyInTheDifferencesIsNotTheSchemesFailure) {
  struct Layered : ModelEngine {
    using ModelEngine::ModelEngine;
    Values distance(const nsverify::Run& run, const nsverify::Run& /*reference*/) const override {
      const double dt = run.settings.dt();
      return {{"u_l2", std::max(0.75 * dt * dt, 4 * std::pow(run.settings.h(), 3) * std::pow(dt, 0.6))}};
    }
  };
  const Study study = study_of(R"(cells = 8
dt = ["1/4", "1/8", "1/16", "1/32", "1/64", "1/128", "1/256"])");
  EXPECT_NE(outcome_of(study, Layered(right_error)).checks.at(0).verdict, Verdict::fail);
}

TEST(Floor, OfAFixedStepIsRemovedWithFourLevelsAndNamedWithThree) {
  EXPECT_EQ(check_of("cells = [4, 8, 16, 32]\ndt = 0.1", right_error).verdict, Verdict::pass);
  const std::string levels = "cells = [8, 16, 32]\ndt = 0.1";
  EXPECT_THAT(check_of(levels, right_error).reason, HasSubstr("Further runs went on to 64 cells"));
  const Check three =
      outcome_of(study_of(levels), ModelEngine(right_error), {.further_runs = 0.5}).checks.at(0);
  EXPECT_EQ(three.verdict, Verdict::inconclusive);
  EXPECT_THAT(three.reason, HasSubstr("time step's error is a floor"));
}

TEST(Floor, IsNoExcuseForConvergingToAnotherSolution) {
  const auto inconsistent = [](const RunSettings& run) { return right_error(run) + 0.01; };
  EXPECT_EQ(check_of("cells = [4, 8, 16, 32]\ndt = 0.001", inconsistent).verdict, Verdict::fail);
}

TEST(Order, SurvivesTheRoundingOfTheNumberOfSteps) {
  // 1, 2 and 3 steps, where dt = h asks for 0.72, 1.44 and 2.88.
  const auto in_time_only = [](const RunSettings& run) { return std::pow(run.dt(), 2); };
  EXPECT_EQ(check_of("end_time = 0.18", in_time_only).verdict, Verdict::pass);
}

TEST(Order, WithoutASolutionFailsOnlyIfTheSolutionIsKnownToBeSmooth) {
  const auto verdict = [](const ModelEngine::Error& error, Smoothness smoothness) {
    return check_of("cells = [8, 16, 32, 64]", error,
                    {.errors = ErrorSource::successive_levels, .smoothness = smoothness})
        .verdict;
  };
  EXPECT_EQ(verdict(right_error, Smoothness::unknown), Verdict::pass);
  EXPECT_EQ(verdict(first_order_in_time, Smoothness::unknown), Verdict::inconclusive);
  EXPECT_EQ(verdict(first_order_in_time, Smoothness::smooth), Verdict::fail);
}

TEST(Runs, ThatThrowOrAreKilledAreResultsAndTheOthersFinish) {
  const ModelEngine engine([](const RunSettings& run) {
    if (run.setup.scheme == "bad" && run.cells == 8) throw std::runtime_error("no luck");
    if (run.setup.scheme == "bad" && run.cells == 16) std::raise(SIGKILL);
    return right_error(run);
  });
  const Outcome outcome = outcome_of(study_of("scheme = ['bad', 'good']"), engine);
  EXPECT_TRUE(outcome.ladders[0].runs[0].result.finished());
  EXPECT_THAT(outcome.ladders[0].runs[1].result.breakdown, HasSubstr("no luck"));
  EXPECT_THAT(outcome.ladders[0].runs[2].result.breakdown, HasSubstr("killed"));
  EXPECT_EQ(outcome.checks[0].verdict, Verdict::fail);
  EXPECT_EQ(outcome.checks[1].verdict, Verdict::pass);
  EXPECT_EQ(exit_status(overall_verdict(outcome)), 1);
}

TEST(Runs, ThatTheMachineStopsAreNoVerdictOnTheScheme) {
  for (const auto& [signal, verdict] :
       {std::pair(SIGKILL, Verdict::inconclusive), std::pair(SIGXCPU, Verdict::inconclusive),
        std::pair(SIGSEGV, Verdict::fail)}) {
    const ModelEngine engine([signal = signal](const RunSettings& run) {
      std::signal(signal, SIG_DFL);
      if (run.cells == 16) std::raise(signal);
      return right_error(run);
    });
    EXPECT_EQ(overall_verdict(outcome_of(study_of(""), engine)), verdict) << signal;
  }
}

TEST(Runs, WhoseLibrariesCannotStartAreNoVerdictOnTheScheme) {
  struct Aborting : ModelEngine {
    using ModelEngine::ModelEngine;
    void start_process() const override { std::_Exit(1); }
  };
  const Outcome outcome = outcome_of(study_of(""), Aborting(right_error));
  EXPECT_EQ(overall_verdict(outcome), Verdict::inconclusive);
  EXPECT_THAT(outcome.checks.at(0).reason, HasSubstr("fault of the machine"));
}

TEST(StoredOutcome, ReadsBackExactly) {
  const Outcome outcome =
      outcome_of(study_of("cells = 3\ndt = [0.04, 0.02, 0.01]"), ModelEngine(right_error));
  const std::string text = outcome_to_json(outcome);
  const Outcome read = outcome_from_json(text);
  EXPECT_EQ(read.ladders[0].runs[0].result.values.at("u_l2"),
            right_error(outcome.ladders[0].runs[0].settings));
  EXPECT_EQ(outcome_to_json(read), text);
}

TEST(StoredOutcome, ThatIsDamagedForeignOrNewerIsRefused) {
  const auto read = [](const std::string& text) { return refusal([&] { outcome_from_json(text); }); };
  EXPECT_THAT(read("{\"format\": \"nsverify-run\", \"forma"), HasSubstr("damaged"));
  EXPECT_THAT(read("[1]"), HasSubstr("did not write"));
  EXPECT_THAT(read(R"({"format": "nsverify-run", "format_version": 1, "checks": [{"ladder": 3}]})"),
              HasSubstr("damaged"));
  EXPECT_THAT(read(R"({"format": "nsverify-run", "format_version": 999})"), HasSubstr("version 999"));
}

}  // namespace
}  // namespace nsverify::test
