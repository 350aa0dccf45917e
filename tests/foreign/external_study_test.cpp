#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

// Programs with input files, sweeps and study files. Each one's error is a formula.
namespace nsverify::test {
namespace {

class Driven : public ::testing::Test {
 protected:
  Exit run(const std::string& arguments) {
    return run_in_shell(folder, "nsverify external " + arguments + " --out out");
  }

  // A script of awk's, whose `body` sees its arguments as a, b and c.
  void write_program(const std::string& name, const std::string& body) {
    folder.write(name, "BEGIN { a = ARGV[1]; b = ARGV[2]; c = ARGV[3]; " + body + " }\n");
  }

  std::vector<CsvRow> checks() const { return parse_csv(content_of(folder / "out/checks.csv")); }

  const Scratch folder;  // NOLINT(*-non-private-member-variables-in-classes)
};

TEST_F(Driven, EachLevelHasAFolderWithItsInputAndItsResult) {
  write_program(
      "solver",
      R"(getline power <"power.txt"; getline n <a; getline kept <a; print "L2 error =", n^-power >"result.txt"; print kept)");
  folder.write("input.txt", "{cells}\n${cells} {other}\n");
  folder.write("power.txt", "2\n");
  folder.write("result.txt", "mine");
  const Exit exit =
      run("'awk -f solver input.txt' --template input.txt --read result.txt --cells 4,8,16 --expect 2");
  EXPECT_EQ(exit.status, 0) << exit.out << exit.err;
  EXPECT_EQ(content_of(folder / "result.txt"), "mine");
  EXPECT_EQ(content_of(folder / "out/levels/solver/cells-8/input.txt"), "8\n${cells} {other}\n");
  EXPECT_EQ(content_of(folder / "out/levels/solver/cells-8/nsverify-output.txt"), "${cells} {other}\n");

  folder.write("input.txt", "4 {cells}\n");
  EXPECT_EQ(run("'awk -f solver input.txt' --template input.txt --read result.txt --cells 4,8,16 --expect 2 "
                "--depends power.txt")
                .status,
            1);
}

TEST_F(Driven, AResultOfAnEarlierRunIsNeverRead) {
  folder.write("result.txt", "error = 0\n");
  const Exit exit = run("'echo {cells} result.txt' --read result.txt --cells 4,8,16 --expect 2");
  EXPECT_EQ(exit.status, 1);
  EXPECT_THAT(exit.out, HasSubstr("wrote no 'result.txt'"));
}

TEST_F(Driven, ATemplateMayBeAFolderOrLieElsewhere) {
  create_directories(folder / "case/system");
  create_directories(folder / "work");
  folder.write("case/system/mesh", "BEGIN { print \"error:\", 2^(-2*{level}) }\n");
  folder.write("mesh.awk.in", content_of(folder / "case/system/mesh"));
  EXPECT_EQ(run("'awk -f case/system/mesh' --template case/ --levels 2,3,4 --expect 2").status, 0);
  EXPECT_EQ(run("'awk -f mesh.awk' --template mesh.awk.in --levels 2,3,4 --expect 2").status, 0);
  EXPECT_EQ(run_in_shell(folder,
                         "cd work; nsverify external 'awk -f ../mesh.awk.in' --template ../mesh.awk.in "
                         "--levels 2,3,4 --expect 2")
                .status,
            0);
}

TEST_F(Driven, AResultMayBeATableJsonOrBareNumbers) {
  for (const char* body : {R"(print "time,L2 error" >b; print "0,0" >b; print "1," a^-2 >b)",
                           R"(print "{\"n\": " a ", \"errors\": {\"u\": " a^-2 "}}" >b)", R"(print a^-2 >b)",
                           R"(print a, 1/a, a^-2 >b)"}) {
    write_program("solver", body);
    EXPECT_EQ(run("'awk -f solver {cells} r{cells}' --read 'r{cells}' --cells 4,8,16 --expect 2").status, 0)
        << body;
    EXPECT_EQ(checks().size(), 1) << body;
  }
}

TEST_F(Driven, ASweepGivesALadderForEachValueAndABoundItsOrder) {
  write_program("solver", R"(print "error =", a^(c + 1) + b^2)");
  const Exit exit =
      run("'awk -f solver {h} {dt} {k}' --set k=1,2 --cells 8,16,32,64 --dt 'h^((k+1)/2)' --expect 'h^(k+1) "
          "+ dt^2'");
  EXPECT_EQ(exit.status, 0) << exit.err;
  EXPECT_EQ(rows_with(checks(), {{"scheme", "solver:k=1"}, {"expected", "2"}}).size(), 1);
  EXPECT_EQ(rows_with(checks(), {{"scheme", "solver:k=2"}, {"expected", "3"}}).size(), 1);
}

TEST_F(Driven, SeveralProgramsStandSideBySide) {
  write_program("solver", R"(print "error =", a^-b)");
  const Exit exit = run("'awk -f solver {cells} 1' 'awk -f solver {cells} 2' --cells 4,8,16 --expect 2");
  EXPECT_EQ(exit.status, 1);
  EXPECT_THAT(exit.out, HasSubstr("solver 1, solver 2"));
  EXPECT_EQ(rows_with(checks(), {{"scheme", "solver 2"}, {"verdict", "pass"}}).size(), 1);
}

TEST_F(Driven, AFunctionalKeepsItsSignAndHasABaseline) {
  write_program("solver", R"(printf "Lift: %.10f\n", b + a^-2)");
  EXPECT_EQ(run("'awk -f solver {cells} -3' --cells 4,8,16 --values lift=-3 --expect 2").status, 0);
  EXPECT_NEAR(std::stod(parse_csv(content_of(folder / "out/extrapolated.csv")).at(0).at("extrapolated")), -3,
              1e-6);
  std::filesystem::rename(folder / "out", folder / "old");
  EXPECT_EQ(run("'awk -f solver {cells} -3' --cells 4,8,16 --values lift --baseline old").status, 0);
  EXPECT_EQ(run("'awk -f solver {cells} -2.9' --cells 4,8,16 --values lift --baseline old").status, 1);
}

TEST_F(Driven, AFailIsConfirmedAndDiagnosed) {
  for (const auto& [error, diagnosis] :
       {std::pair{"a^2 + 50*b", "Time limits it"}, {"50*a + b^2", "Space limits it"}}) {
    write_program("solver", std::string(R"(print "error =", )") + error);
    EXPECT_EQ(run("'awk -f solver {h} {dt}' --cells 8,16,32 --dt h --expect 2").status, 1);
    EXPECT_THAT(checks().at(0).at("reason"), AllOf(HasSubstr("confirm it"), HasSubstr(diagnosis)));
  }
}

TEST_F(Driven, ALowOrderOnCoarseLevelsIsNoFailIfFurtherRunsShowTheOrder) {
  write_program("solver", R"(print "error =", (a <= 32 ? a^-1.5 : 32^0.5 * a^-2))");
  EXPECT_NE(run("'awk -f solver {cells}' --cells 4,8,16,32 --expect 2").status, 1);
  write_program("solver", R"(if (a > 32) exit 1; print "error =", a^-1.5)");
  EXPECT_EQ(run("'awk -f solver {cells}' --cells 4,8,16,32 --expect 2").status, 1);
  EXPECT_THAT(checks().at(0).at("reason"), HasSubstr("could not confirm it"));
}

TEST_F(Driven, AStudyFileRunsFromAnyFolder) {
  create_directories(folder / "code");
  folder.write(
      "code/input.awk",
      R"(BEGIN { print "L2 error =", {h}^({k} + 1) + {dt}^3 >"result"; print "H1 error =", {h}^{k} >"result" })");
  folder.write("code/study.toml", R"(command = "awk -f input.awk"
template = "input.awk"
read = "result"
cells = [8, 16, 32]
dt = "h"
expect = { L2 = "k+1", H1 = "k" }
[[ladder]]
set = { k = [1, 2] }
[[ladder]]
set = { k = 1 }
expect = { H1 = 2 }
[[ladder.known]]
quantity = "H1 error"
verdict = "fail"
why = "It is of the first order."
)");
  const Exit exit = run("code/study.toml");
  EXPECT_EQ(exit.status, 0) << exit.out << exit.err;
  EXPECT_EQ(rows_with(checks(), {{"verdict", "pass"}}).size(), 5);
}

TEST_F(Driven, ALaterOrderForAllErrorsReplacesAnEarlierOne) {
  write_program("solver", R"(print "L2 error =", a^-2)");
  const std::string study = "command = 'awk -f solver {cells}'\ncells = [4, 8, 16]\n";
  folder.write("study.toml", study + "expect = 4\n[[ladder]]\nexpect = 3\n");
  EXPECT_EQ(run("study.toml").status, 1);
  EXPECT_EQ(checks().at(0).at("expected"), "3");
  EXPECT_EQ(run("study.toml --expect 2").status, 0);
  // Two in one place are a mistake, whatever the file is called.
  folder.write("this or that.toml", study + "expect = [3, 2]\n");
  EXPECT_THAT(run("'this or that.toml'").err, HasSubstr("two orders have no name"));
}

TEST_F(Driven, MistakesAreRefusedBeforeAnyRun) {
  folder.write("plain.txt", "n = {cell}\n");
  for (const auto& [arguments, cause] : std::vector<std::pair<std::string, std::string>>{
           {"'cat plain.txt' --template plain.txt", "every level would be the same"},
           {"'echo {cells}' --template missing", "missing"},
           {"'echo {cells}' --read ../result", "not in the level's folder"},
           {"'echo {cells}' --set k=1,2", "would change nothing"},
           {"'echo {cells} {h}' --set h=1,2", "changes from level to level"},
           {"'echo {cells}' --expect k+1", "'k'"},
           {"'echo {cells}' --expect 'h+log(h)'", "a sum of powers"},
           {"'echo {cells}' --expect dt^2", "does not shrink"}}) {
    const Exit exit = run(arguments + " --cells 4,8,16");
    EXPECT_EQ(exit.status, 2) << arguments;
    EXPECT_THAT(exit.err, HasSubstr(cause));
  }
  EXPECT_FALSE(exists(folder / "out"));
}

}  // namespace
}  // namespace nsverify::test
