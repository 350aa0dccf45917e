#include <cmath>

#include "harness/planning/plan.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/model_engine.hpp"

namespace nsverify::test {
namespace {

// h^2, and twice that for the scheme `worse`.
const ModelEngine model_flow([](const RunSettings& run) {
  return std::pow(run.h(), 2) * (run.setup.scheme == "worse" ? 2 : 1);
});

std::vector<Verdict> verdicts(const std::string& lines, const std::string& kind) {
  std::vector<Verdict> found;
  for (const auto& check : outcome_of(study_of(lines), model_flow).checks) {
    if (check.kind == kind) found.push_back(check.verdict);
  }
  return found;
}

int status(const std::string& lines) {
  return exit_status(overall_verdict(outcome_of(study_of(lines), model_flow)));
}

using enum Verdict;

TEST(Claims, PublishedValuesAreComparedLevelByLevel) {
  const std::string claim =
      "[[check]]\nkind = 'published'\nquantity = 'u_l2'\ncells = [4, 8, 64]\nvalues = [0.06, 0.015, 1]\n";
  EXPECT_THAT(verdicts(claim + "tolerance = [0.05, 0.04, 0.1]", "published"), ElementsAre(pass, fail));
  const Outcome shown_only = outcome_of(study_of(claim), model_flow);
  EXPECT_EQ(shown_only.quotes.size(), 2);
  EXPECT_EQ(shown_only.checks.size(), 1);
}

TEST(Claims, MayBeShownInAllLaddersAndJudgedInOne) {
  const std::string study =
      "[[ladder]]\ntitle = 'a'\n[[ladder]]\ntitle = 'b'\nscheme = 'worse'\n"
      "[[check]]\nkind = 'published'\nquantity = 'u_l2'\ncells = 4\nvalues = 0.0625\ntolerance = 0.01\n";
  EXPECT_THAT(verdicts(study + "judged_in = 'a'", "published"), ElementsAre(pass));
  EXPECT_THAT(verdicts(study + "judged_in = 'b'", "published"), ElementsAre(fail));
  EXPECT_THAT(refusal([&] { study_of(study + "judged_in = 'c'"); }),
              HasSubstr("no ladder has the title 'c'"));
}

TEST(Conventions, AreReadInAnySpellingAndNameTheRun) {
  const auto name = [](const std::string& lines) {
    return plan(study_of(lines), model_flow)[0].setup().problem;
  };
  EXPECT_THAT(name("start = 'L2'\nerror_quadrature = 'Trapezoid_3'\nsums_from = 0"),
              HasSubstr("(start=l2, error-quadrature=trapezoid-3, sums-from=0)"));
  EXPECT_EQ(name("start = 'auto'\nsums_from = 1"), name(""));
  for (const auto* line : {"start = 'l3'", "quadrature = 'gauss'", "quadrature = 'trapezoid-2'",
                           "error_quadrature = 'gauss-99'", "sums_from = 2"})
    EXPECT_THAT(refusal([&] { name(line); }), HasSubstr("study.toml:1")) << line;
}

TEST(Bounds, WithANegativePowerOfHLimitTheStep) {
  const Bound bound{{{.h = 2}, {.h = -1.5, .dt = 4}}};
  EXPECT_EQ(expected_order(bound, {1, 0.5}), 0.5);
  EXPECT_EQ(expected_order(bound, {1, 0.25}), 0);
  EXPECT_EQ(expected_order(bound, {1, 0}), 2);
}

TEST(Claims, RatiosRelateSchemesOrLevels) {
  const std::string ratio =
      "scheme = ['s', 'worse']\n[[check]]\nkind = 'ratio'\nquantity = 'u_l2'\nscheme = 'worse'\ncells = 8\n";
  EXPECT_THAT(verdicts(ratio + "over.scheme = 's'\nat_least = 2", "ratio"), ElementsAre(pass));
  EXPECT_THAT(verdicts(ratio + "over.scheme = 's'\nat_least = 2\nevery_step = true", "ratio"),
              ElementsAre(fail));
  EXPECT_THAT(verdicts(ratio + "over.cells = 4\nat_most = 0.26", "ratio"), ElementsAre(pass));
  EXPECT_THAT(verdicts(ratio + "over.cells = 4\nat_most = 0.24", "ratio"), ElementsAre(fail));
}

TEST(Claims, InvariantsCanFail) {
  const auto invariant = [](const std::string& lines) {
    return verdicts("cells = 4\n[[check]]\nkind = 'invariant'\n" + lines, "invariant");
  };
  // The model's energy is 1, 0.5, 0.6.
  EXPECT_THAT(invariant("quantity = 'energy'\nproperty = 'constant'\ntolerance = 0.51"), ElementsAre(pass));
  EXPECT_THAT(invariant("quantity = 'energy'\nproperty = 'constant'\ntolerance = 0.49"), ElementsAre(fail));
  EXPECT_THAT(invariant("quantity = 'energy'\nproperty = 'non-increasing'\ntolerance = 0.11"),
              ElementsAre(pass));
  EXPECT_THAT(invariant("quantity = 'energy'\nproperty = 'non-increasing'\ntolerance = 0.09"),
              ElementsAre(fail));
  EXPECT_THAT(invariant("quantity = 'u_l2'\nproperty = 'at-most'\nlimit = 0.06"), ElementsAre(fail));
  EXPECT_THAT(invariant("quantity = 'helicity'\nproperty = 'at-most'\nlimit = 1"), ElementsAre(fail));
}

TEST(Claims, ThatApplyToNothingAreRefused) {
  const Study study = study_of(
      "[[check]]\nkind = 'invariant'\nquantity = 'u_l2'\nproperty = 'at-most'\nlimit = 1\nscheme = 'typo'");
  EXPECT_THAT(refusal([&] { plan(study, model_flow); }), HasSubstr("study.toml:1:1: check: no run"));
}

TEST(Known, VerdictsExitZeroOnlyIfTheyEndAsSaid) {
  const std::string known = "[[known]]\nquantity = 'u_l2'\nwhy = 'because.'\nverdict = ";
  EXPECT_EQ(status("expect = 'u_l2=3'\n" + known + "'fail'"), 0);
  EXPECT_EQ(status("cells = [4, 8]\n" + known + "'inconclusive'"), 0);
  EXPECT_EQ(status("cells = [4, 8]\n" + known + "'fail'"), 3);
  EXPECT_EQ(status(known + "'fail'"), 1);
}

TEST(Known, InconclusiveThatPassesIsOnlyANotice) {
  const Outcome outcome = outcome_of(
      study_of("[[known]]\nquantity = 'u_l2'\nwhy = 'because.'\nverdict = 'inconclusive'"), model_flow);
  EXPECT_EQ(overall_verdict(outcome), Verdict::pass);
  EXPECT_THAT(outcome.checks.at(0).explanation(), HasSubstr("Notice"));
}

TEST(Sizes, ChooseSettingsLaddersAndChecks) {
  const std::string text =
      "cells = 4\nfull.cells = 8\n[[ladder]]\n[[ladder]]\nsize = 'full'\n[[known]]\nsize = 'full'\nverdict = "
      "'breakdown'\nwhy = ''";
  const Study quick = parse_study(text, "s.toml", "", "quick");
  const Study full = parse_study(text, "s.toml", "", "full");
  EXPECT_EQ(std::pair(quick.parts.size(), quick.parts[0].knowns.size()), std::pair(1UL, 0UL));
  EXPECT_EQ(std::pair(full.parts.size(), full.parts[0].knowns.size()), std::pair(2UL, 1UL));
  EXPECT_THAT(full.parts[1].settings.at("cells").values, ElementsAre("8"));
}

TEST(StabilitySearch, BracketsTheLimitToFivePercent) {
  const ModelEngine limited(
      [](const RunSettings& run) { return run.dt() <= run.h() / 7 ? 1 : throw Breakdown("blew up"); });
  const Outcome outcome = outcome_of(study_of("dt = 0.5\nquantities = 'stable_dt'"), limited);
  EXPECT_EQ(overall_verdict(outcome), pass);
  for (const auto& [settings, result] : outcome.ladders[0].runs) {
    EXPECT_LE(result.values.at("stable_dt"), settings.h() / 7);
    EXPECT_GT(result.values.at("unstable_dt"), settings.h() / 7);
    EXPECT_LE(result.values.at("unstable_dt") / result.values.at("stable_dt"), 1.05);
  }
}

}  // namespace
}  // namespace nsverify::test
