#include "harness/outside/external/command_check.hpp"
#include "harness/outside/external/command_line.hpp"
#include "harness/support/expression.hpp"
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

TEST_F(External, ASettingInAnErrorsNameIsNotItsValue) {
  EXPECT_EQ(
      run("error \"L2 error for N = $1:\" 2; error 'H1 error at t = 1 is' 2", "--cells 4,8,16 --expect 2")
          .status,
      0);
  EXPECT_EQ(checks().size(), 2);
}

TEST_F(External, APatternReadsOtherLines) {
  EXPECT_EQ(run("error 'off by' 3", "--cells 4,8,16 --pattern miss=by.(.*) --expect miss=3").status, 0);
  EXPECT_EQ(checks().at(0).at("quantity"), "miss");
}

TEST_F(External, ErrorsThatShareANameAreAllJudged) {
  for (const char* body : {"echo Velocity; error '  L2 error:' 1; echo Pressure; error '  L2 error:' 2",
                           "error 'Velocity: L2 error =' 1; error 'Pressure: L2 error =' 2",
                           "for t in $(seq $1); do echo step $t; echo Velocity at t = $t; echo iterations: 7;"
                           "error 'L2 error =' 1; echo Pressure at t = $t; error 'L2 error =' 2; done"}) {
    for (const std::string expect : {"2", "L2=2"}) {
      EXPECT_EQ(run(body, "--cells 4,8,16 --expect " + expect).status, 1) << body;
      EXPECT_EQ(checks().size(), 2) << body;
      EXPECT_EQ(rows_with(checks(), {{"quantity", "Velocity: L2 error"}, {"verdict", "fail"}}).size(), 1)
          << body;
      EXPECT_EQ(rows_with(checks(), {{"quantity", "Pressure: L2 error"}, {"verdict", "pass"}}).size(), 1)
          << body;
    }
    EXPECT_EQ(run(body, "--cells 4,8,16 --expect velocity_l2=1 --expect pressure_l2=2").status, 0) << body;
  }
}

TEST_F(External, AnEarlierValueAtTheSameMomentIsAnotherError) {
  EXPECT_EQ(run("echo error = 0.3; error 'error =' 2", "--cells 4,8,16 --expect 2").status, 1);
  EXPECT_EQ(run("error 'error =' 1; error 'error =' 2", "--cells 4,8,16 --expect 2").status, 1);
  EXPECT_EQ(rows_with(checks(), {{"quantity", "#1: error"}, {"verdict", "fail"}}).size(), 1);
  const Exit exit = run("echo error = 1; error 'error =' 2", "--cells 4,8,16 --expect 2");
  EXPECT_EQ(exit.status, 0);
  EXPECT_THAT(exit.err, HasSubstr("'error' is printed 2 times"));
}

TEST_F(External, ErrorsUnderOneTitleOrInNumberedFieldsAreAllJudged) {
  for (const char* body : {"echo Final errors; error 'L2 =' 1; error 'L2 =' 2",
                           "error 'field 1: L2 =' 0; error 'field 2: L2 =' 2"}) {
    EXPECT_EQ(run(body, "--cells 4,8,16 --expect 2").status, 1) << body;
    EXPECT_EQ(rows_with(checks(), {{"verdict", "pass"}}).size(), 1) << body;
  }
}

TEST_F(External, EachNumberAfterAnErrorsNameIsJudged) {
  for (const std::string line : {"L2 error: $a $b", "L2 error = [$a, $b]", "Errors u_L2, p_L2: $a, $b",
                                 "u_L2 = $a, p_L2 = np.float64($b)", "u_L2 = $a, p_L2 = $b%"}) {
    EXPECT_EQ(
        run("a=$(error '' 2); b=$(echo $(error '' 1)); echo \"" + line + "\"", "--cells 4,8,16 --expect 2")
            .status,
        1)
        << line;
    EXPECT_EQ(checks().size(), 2) << line;
    EXPECT_EQ(rows_with(checks(), {{"verdict", "pass"}}).size(), 1) << line;
  }
}

TEST_F(External, AnErrorThatIsPrintedAsZeroDoesNotPass) {
  for (const std::string error : {"1e-5/$1", "1e-3/$1/$1"})
    EXPECT_EQ(
        run(R"(awk "BEGIN { printf \"error = %.5f\", )" + error + " }\"", "--cells 4,8,16 --expect 2").status,
        3)
        << error;
  EXPECT_EQ(run("error 'u error =' 2; echo w error = 0", "--cells 4,8,16 --expect 2").status, 0);
}

TEST_F(External, OfAValueThatIsPrintedAtEachStepTheLastCounts) {
  for (const std::string earlier :
       {"for t in $(seq $1); do error 'L2 error =' 1; done",
        "for t in 1 2; do error \"step $t: L2 error =\" 1; done",
        "for t in 1 2; do echo Time step $t; error '  L2 error =' 1; done; echo Final results",
        "for t in $(seq $1); do echo Solving; error 'L2 error =' 1; done; echo Summary",
        "echo Initial projection; error 'L2 error =' 1; echo Solved", "error 't = 0.5, L2 error =' 1"}) {
    EXPECT_EQ(run(earlier + "; error 'L2 error =' 2", "--cells 4,8,16 --expect 2").status, 0) << earlier;
    EXPECT_EQ(checks().size(), 1) << earlier;
  }
}

TEST_F(External, ALastValueThatIsNoNumberFails) {
  for (const std::string lost :
       {"**********", "1.#INF", "-1.#IND00", "nan(0x8000)", "None", "overflow", ""}) {
    const std::string body = "error 'L2 error =' 2; echo 'L2 error = " + lost + "'";
    EXPECT_EQ(run(body, "--cells 4,8,16 --expect 2").status, 1) << lost;
    EXPECT_EQ(run(body, "--cells 4,8,16 --pattern e==.(.*) --expect e=2").status, 1) << lost;
  }
  EXPECT_EQ(run("error 'L2 =' 2; echo H1 = diverged", "--cells 4,8,16 --expect 2").status, 1);
  EXPECT_EQ(run("error 'L2 =' 2; echo 'H1 =*******'", "--cells 4,8,16 --expect 2").status, 1);
  EXPECT_EQ(run("error 'off by' 2; echo 'off by *****'", "--cells 4,8,16 --pattern e=by.([0-9.]+) --expect 2")
                .status,
            1);
  EXPECT_EQ(run("echo error: none; error error: 2; echo 'error: no display to plot on'",
                "--cells 4,8,16 --expect 2")
                .status,
            0);
}

TEST_F(External, ASettingIsNoErrorAndASlowErrorIsOne) {
  EXPECT_EQ(run("echo variant = 0", "--cells 4,8,16 --expect 2").status, 1);
  EXPECT_EQ(run("error 'L2 =' 2; error 'dy =' 1", "--cells 4,8,16 --expect 2").status, 0);
  EXPECT_EQ(run("error 'L2 =' 2; error 'T =' 1", "--cells 4,8,16 --expect 2").status, 1);
  EXPECT_EQ(run("error 'u =' 2; error 'p =' 0.25", "--cells 4,8,16 --expect 2").status, 1);
  EXPECT_THAT(run("error 'L2 =' 2; error 'p =' 0.25", "--cells 4,8,16 --expect 2").out,
              HasSubstr("'p' is not called an error"));
}

TEST_F(External, AProgramThatCountsHalvingsGetsNoVerdictUntilItsLevelsAreGiven) {
  const Exit exit = run("cells=$((1 << $1)); error 'error =' 1", "--cells 3,4,5,6 --expect 2");
  EXPECT_EQ(exit.status, 3);
  EXPECT_THAT(exit.out, HasSubstr("{level} and --levels 3,4,5,6"));
  EXPECT_EQ(run("cells=$((1 << $1)); error 'error =' 1", "--cells 2,4,6,8 --expect 2").status, 3);
  const std::string levels = "external sh\tsolver\t{level} --levels 3,4,5,6 --expect ";
  EXPECT_EQ(run_program(folder, levels + "2").status, 1);
  EXPECT_EQ(run_program(folder, levels + "1").status, 0);
  EXPECT_EQ(run("error 'error =' 2", "--cells 3,4,5,6 --expect 2").status, 0);
}

TEST_F(External, ComputesOnlyNewLevelsUntilTheProgramChanges) {
  run("error error= 2", "--cells 4,8 --expect 2 --jobs 1 --depends solver");
  EXPECT_EQ(run("error error= 2", "--cells 4,8,16 --expect 2 --depends solver").status, 0);
  EXPECT_EQ(content_of(folder / "calls"), "8\n4\n16\n");
  EXPECT_EQ(run("error error= 1", "--cells 4,8,16 --expect 2 --depends solver").status, 1);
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
  for (const std::string rest : {"{nu} --cells 4,8", "&&\ttrue --cells 4,8", "{level} --cells 4,8",
                                 "{level} --levels 1.5,2", "{level} --levels 1,2 --cells 4,8"})
    EXPECT_EQ(run_program(folder, "external sh\tsolver\t{cells}\t" + rest).status, 2) << rest;
  EXPECT_FALSE(exists(folder / "calls"));
}

TEST(CommandLine, IsSplitOnceAndNothingIsExpanded) {
  EXPECT_THAT(split_command(R"(a 'b c' "d\"e" f\ g $(h);`i` *)"),
              ElementsAre("a", "b c", "d\"e", "f g", "$(h);`i`", "*"));
  EXPECT_THAT(fill_in({"-n{cells}", "{h},{dt},{steps}"}, {.cells = 4, .steps = 8, .end_time = 1}),
              ElementsAre("-n4", "0.25,0.125,8"));
}

TEST(CommandLine, AnUnknownPlaceholderOrAShellsOperatorIsRefused) {
  const auto answer = [](const char* command) {
    return refusal([&] { check_command(command, {"cells", "h"}); });
  };
  for (const char* command :
       {"a {nu}", "a --nu={nu}", "a {Cells}", "a {h:.3f}", "a {2*cells}", "sh -c 'a {nu} | b'"})
    EXPECT_THAT(answer(command), HasSubstr("is no placeholder")) << command;
  for (const char* command : {"a && b", "a&&b", "a | b", "a; b", "a ; b", "a > log", "a >log", "a {h}>log",
                              "a 2>&1", "a < in", "a &", "a $(nproc)", "a `nproc`"})
    EXPECT_THAT(answer(command), HasSubstr("without a shell")) << command;
}

TEST(CommandLine, CodeAndQuotedSignsArePassedOn) {
  const Strings known{"cells", "h"};
  for (const char* command :
       {"awk '{print}' {cells}.txt", "awk BEGIN{print({h})}",
        R"x(python3 -c 'n = {cells}; print(f"error = {n}")')x", R"(a '&&' \| ">" x>0 {h})",
        "a {n:{cells}} {1,2} {}", R"(sh -c 'a ${HOME} {h} && awk "{print}" >log')"})
    EXPECT_EQ(check_command(command, known), "") << command;
  EXPECT_THAT(check_command("a $HOME", known), HasSubstr("not expanded"));
  EXPECT_THAT(check_command("a \\{nu}", known), HasSubstr("passed as it is"));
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
