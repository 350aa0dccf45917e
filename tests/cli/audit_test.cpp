#include <cmath>
#include <set>

#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

// The audit, on the built-in schemes and on those of tests/mutations. scripts/mutation-study tries many more.
namespace nsverify::test {
namespace {

using ::testing::IsEmpty;
using ::testing::StartsWith;

class Audit : public ::testing::Test {
 protected:
  Exit audit(const std::string& arguments) const {
    return run_program(folder, "audit --out out " + arguments, {{"XDG_CACHE_HOME", folder / "cache"}});
  }

  static std::string mutant(const std::string& scheme_and_mistakes) {
    return fmt::format("{}:scheme={}", source_file("tests/mutations/mutants.cpp").string(),
                       scheme_and_mistakes);
  }

  std::vector<CsvRow> findings(const CsvRow& wanted = {}) const {
    return rows_with(parse_csv(content_of(folder / "out/findings.csv")), wanted);
  }

  const Scratch folder;  // NOLINT(*-non-private-member-variables-in-classes)
};

TEST_F(Audit, PassesEverySchemeOfTheRegistry) {
  std::string schemes;
  const Strings lines = split_list(trim(run_program(folder, "list schemes").out), "\n");
  for (const auto& line : lines) schemes += " --scheme " + line.substr(0, line.find(' '));
  const Exit exit = audit("--jobs 1" + schemes);
  EXPECT_EQ(exit.status, 0) << exit.out;
  EXPECT_THAT(findings(), IsEmpty());
  const auto checks = parse_csv(content_of(folder / "out/checks.csv"));
  for (const auto& line : lines) {
    const std::string name = line.substr(0, line.find(' '));
    EXPECT_GE(rows_with(checks, {{"scheme", name}, {"check", "expansion"}}).size(), 4) << name;
    EXPECT_GE(rows_with(checks, {{"scheme", name}, {"check", "order"}}).size(), 3) << name;
  }
}

TEST_F(Audit, NamesAndSizesAMistakeOrNamesNone) {
  struct Truth {
    std::string mutant;
    std::string term;
    std::string kind;
    double size;
  };
  const std::vector<Truth> truths{
      {"bdf2,viscosity=0.05", "viscosity", "weight", 0.05},
      {"cnle,forcing-time=-0.5", "forcing", "time", -0.5},
      {"projection,convection=0.001", "convection", "weight", 0.001},
      {"cn-ab2,convecting-time=0.001", "convecting-velocity", "time", 0.001},
      {"be-filter,first-forcing=-1", "first-step", "weight", -1},
      {"projection,first-forcing=0.001", "first-step", "weight", 0.001},
      {"cnle,viscosity=0.007,convecting-time=0.01", "viscosity", "weight", 0.007},
      {"cnle,viscosity=0.007,convecting-time=0.01", "convecting-velocity", "time", 0.01},
      {"euler,inertia=1,boundary=0.01", "inertia", "weight", 1},
      {"euler,inertia=1,boundary=0.01", "boundary", "weight", 0.01}};
  std::set<std::string> names{"bdf2,coriolis=0.01"};
  for (const Truth& truth : truths) names.insert(truth.mutant);
  std::string schemes;
  for (const auto& name : names) schemes += " --scheme " + mutant(name);
  const Exit exit = audit(trim(schemes));
  ASSERT_EQ(exit.status, 1) << exit.err;
  EXPECT_THAT(exit.out, AllOf(HasSubstr("The viscous term is 5.0% too large."),
                              HasSubstr("The forcing is taken 0.50 steps early.")));
  for (const auto& [name, term, kind, size] : truths) {
    const auto rows = findings({{"scheme", mutant(name)}, {"term", term}, {"kind", kind}});
    ASSERT_EQ(rows.size(), 1) << name << exit.out;
    EXPECT_NEAR(std::stod(rows[0].at("size")), size, 0.02 * std::abs(size)) << name;
  }
  EXPECT_EQ(findings({{"scheme", mutant("bdf2,coriolis=0.01")}, {"term", "unknown"}}).size(), 1);
  EXPECT_EQ(findings().size(), truths.size() + 1);

  // The same finding explains a failed order on another problem.
  const Exit run = run_program(
      folder, "run --out run --problem crossed-waves --scheme " + mutant("cnle,forcing-time=-0.5"),
      {{"XDG_CACHE_HOME", folder / "cache"}});
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(content_of(folder / "run/checks.csv"), HasSubstr("The forcing is taken 0.50 steps early."));
}

// 1.5 u^n - 0.5 u^(n-1) is u at the half step, and BDF2 needs it at the whole one.
TEST_F(Audit, NamesTheMistakeOfTheReadme) {
  const Exit exit = audit("--scheme " + source_file("examples/wrong_bdf2.cpp").string());
  EXPECT_EQ(exit.status, 1);
  EXPECT_THAT(exit.out, HasSubstr("The convecting velocity is taken 0.50 steps early.\n"));
}

// Crank-Nicolson's factor tends to -1 on stiff modes, and BDF3 is unstable beside the imaginary axis.
TEST_F(Audit, ShowsPropertiesWithoutJudgingThoseThatAreNotClaimed) {
  const Exit exit = audit("--scheme cnle --scheme bdf:order=3");
  EXPECT_EQ(exit.status, 0) << exit.out;
  const auto row = [&](const std::string& name) {
    const std::size_t start = exit.out.find("\n" + name) + 1 + name.size();
    Strings cells = split_list(exit.out.substr(start, exit.out.find('\n', start) - start), "|");
    return trim(cells.at(0));
  };
  EXPECT_THAT(row("A-stable"), AllOf(StartsWith("pass: yes"), ::testing::EndsWith("no")));
  EXPECT_THAT(row("L-stable"), StartsWith("no"));
  EXPECT_THAT(row("conserves energy"), StartsWith("yes"));
  EXPECT_THAT(row("order on alternating steps"),
              AllOf(StartsWith("velocity 1 for 2"), HasSubstr("pass: velocity 3")));
  EXPECT_TRUE(exists(folder / "out/plots/stability.svg"));

  const std::string page = content_of(folder / "out/report.md");
  remove(folder / "out/report.md");
  EXPECT_EQ(run_program(folder, "report out").status, 0);
  EXPECT_EQ(content_of(folder / "out/report.md"), page);
}

TEST_F(Audit, FailsAClaimThatIsNotKept) {
  std::string source = content_of(source_file("examples/plugin/bdf2.cpp"));
  source.insert(source.find("  Bounds bounds("),
                "std::set<Property> claims() const override { return {Property::order_on_uneven_steps}; }\n");
  folder.write("mine.cpp", source);
  const Exit exit = audit("--scheme mine.cpp");
  EXPECT_EQ(exit.status, 1) << exit.err;
  EXPECT_THAT(exit.out, HasSubstr("It fails at 'order on alternating steps', which the scheme claims."));
}

class SchemeFile : public Audit {
 protected:
  Exit run(const std::string& arguments) const {
    return run_program(folder, arguments, {{"XDG_CACHE_HOME", folder / "cache"}});
  }
};

TEST_F(SchemeFile, IsCompiledAgainOnlyWhenItOrItsHeaderChanges) {
  std::string source = content_of(source_file("examples/plugin/bdf2.cpp"));
  source.replace(source.find("step.nu *"), 0, "factor * ");
  folder.write("mine.cpp", "#pragma message \"compiling\"\n#include \"factor.hpp\"\n" + source);
  folder.write("factor.hpp", "constexpr double factor = 1;\n");
  const std::string command = "run --scheme mine.cpp --problem crossed-waves --quantities u_l2h1 --out out";
  const Exit first = run(command);
  EXPECT_EQ(first.status, 0) << first.err;
  EXPECT_THAT(first.err, HasSubstr("compiling"));
  const Exit described = run("describe mine.cpp");
  EXPECT_THAT(described.out, HasSubstr("second-order backward differences"));
  EXPECT_THAT(described.err, Not(HasSubstr("compiling")));

  // The stored runs of the right scheme must not serve.
  folder.write("factor.hpp", "constexpr double factor = 2;\n");
  EXPECT_EQ(run(command).status, 1);
}

TEST_F(SchemeFile, ThatDoesNotCompileOrHasNoSchemeIsBadInput) {
  folder.write("broken.cpp", "int one = undeclared_name;\n");
  const Exit broken = run("audit --scheme broken.cpp");
  EXPECT_EQ(broken.status, 2);
  EXPECT_THAT(broken.err, AllOf(HasSubstr("broken.cpp:1:11: error"), HasSubstr("undeclared_name")));

  folder.write("empty.cpp", "int one = 1;\n");
  const Exit empty = run("run --problem crossed-waves --scheme empty.cpp");
  EXPECT_EQ(empty.status, 2);
  EXPECT_THAT(empty.err, HasSubstr("registers no scheme"));
  EXPECT_EQ(run("audit --scheme missing.cpp").status, 2);
}

}  // namespace
}  // namespace nsverify::test
