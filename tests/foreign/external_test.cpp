#include "harness/expression.hpp"
#include "harness/external/command_line.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace nsverify::test {
namespace {

class External : public ::testing::Test {
 protected:
  // `body` sees the cells as $1, and can call `error NAME POWER`.
  Exit run(const std::string& body, const std::string& options) {
    folder.write(
        "solver",
        "cells=$1\nerror() { awk \"BEGIN { print \\\"$1\\\", $cells^-$2 }\"; }\necho $1 >>calls\n" + body);
    return run_program(folder, "external sh\tsolver\t{cells} --out out " + options);
  }

  std::vector<CsvRow> checks() const { return parse_csv(content_of(folder / "out/checks.csv")); }

  const Scratch folder;  // NOLINT(*-non-private-member-variables-in-classes)
};

TEST_F(External, JudgesTheErrorsAmongWhatIsPrinted) {
  const Exit exit = run("echo iterations: 12; error 'L2 error =' 2; error u_h1: 1; echo time = $1",
                        "--cells 4,8,16 --expect 2");
  EXPECT_EQ(exit.status, 1) << exit.err;
  EXPECT_EQ(checks().size(), 2);
  EXPECT_EQ(rows_with(checks(), {{"quantity", "L2 error"}, {"verdict", "pass"}}).size(), 1);
  EXPECT_EQ(rows_with(checks(), {{"quantity", "u_h1"}, {"verdict", "fail"}}).size(), 1);
}

TEST_F(External, APatternReadsOtherLines) {
  EXPECT_EQ(run("error 'off by' 3", "--cells 4,8,16 --pattern miss=by.(.*) --expect miss=3").status, 0);
  EXPECT_EQ(checks().at(0).at("quantity"), "miss");
}

TEST_F(External, ComputesOnlyNewLevelsUntilTheProgramChanges) {
  run("error error= 2", "--cells 4,8 --expect 2 --jobs 1");
  EXPECT_EQ(run("error error= 2", "--cells 4,8,16 --expect 2").status, 0);
  EXPECT_EQ(content_of(folder / "calls"), "8\n4\n16\n");
  EXPECT_EQ(run("error error= 1", "--cells 4,8,16 --expect 2").status, 1);
}

TEST_F(External, ALevelThatGoesWrongIsReportedWithItsOutputAndTheOthersFinish) {
  const Exit exit =
      run("case $1 in 4) echo out of luck >&2; exit 7;; 8) echo waiting; sleep 60;; 16) echo hello;; *) "
          "error error= 2;; esac",
          "--cells 4,8,16,32 --expect 2 --timeout 2");
  EXPECT_EQ(exit.status, 1);
  EXPECT_THAT(exit.out, AllOf(HasSubstr("status 7"), HasSubstr("out of luck"), HasSubstr("waiting"),
                              HasSubstr("printed no line"), HasSubstr("hello"), HasSubstr("9.766e-04")));
}

TEST_F(External, AddsLevelsUntilTheVerdictIsConclusive) {
  const std::string rising = R"sh(awk "BEGIN { print \"error =\", 1/($1*$1 + 20*$1) }")sh";
  EXPECT_EQ(run(rising, "--cells 4,8,16 --expect 2").status, 3);
  EXPECT_EQ(run(rising, "--cells 4,8,16 --expect 2 --until-conclusive 10m").status, 0);
}

TEST_F(External, BadInputRunsNothing) {
  for (const char* options :
       {"--expect 2", "--cells 4,8 --timeout soon", "--cells 4,8 --pattern a=(", "--cells 4,8 --dt h"})
    EXPECT_EQ(run("", options).status, 2) << options;
  EXPECT_EQ(run_program(folder, "external ./missing\t{cells} --cells 4,8").status, 2);
  EXPECT_FALSE(exists(folder / "calls"));
}

TEST(CommandLine, IsSplitOnceAndNothingIsExpanded) {
  EXPECT_THAT(split_command(R"(a 'b c' "d\"e" f\ g $(h);`i` *)"),
              ElementsAre("a", "b c", "d\"e", "f g", "$(h);`i`", "*"));
  EXPECT_THAT(fill_in({"-n{cells}", "{h},{dt},{steps}"}, {.cells = 4, .steps = 8, .end_time = 1}),
              ElementsAre("-n4", "0.25,0.125,8"));
}

TEST(Duration, HasUnits) {
  EXPECT_EQ(read_duration("90"), 90);
  EXPECT_EQ(read_duration("10 min"), 600);
  EXPECT_EQ(read_duration("1h30m"), 5400);
  for (const char* text : {"", "0", "-5s", "10x", "1h30", "s", "nan", "inf"})
    EXPECT_THAT(refusal([&] { read_duration(text); }), HasSubstr("90s")) << text;
}

}  // namespace
}  // namespace nsverify::test
