// Systems of equations and schemes from a user's files.
#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace nsverify::test {
namespace {

class OwnSystem : public ::testing::Test {
 protected:
  void SetUp() override {
    std::filesystem::copy(source_file("examples/reaction"), folder.path());
    std::filesystem::copy(source_file("tests/mutations/coupled.cpp"), folder.path());
  }

  Exit run(const std::string& arguments) const {
    return run_program(folder, arguments + " --out out", {{"XDG_CACHE_HOME", folder / "cache"}});
  }

  std::vector<CsvRow> rows(const std::string& file, const CsvRow& wanted) const {
    return rows_with(parse_csv(content_of(folder / "out" / file)), wanted);
  }

  void change(const std::string& file, const std::string& from, const std::string& to) const {
    std::string text = content_of(folder / file);
    folder.write(file, text.replace(text.find(from), from.size(), to));
  }

  const Scratch folder;  // NOLINT(*-non-private-member-variables-in-classes)
};

TEST_F(OwnSystem, IsVerifiedFromThreeFilesAndAWrongTermIsNamed) {
  const std::string ladder =
      "run --scheme reacting_bdf2.cpp --problem mixing.toml --quantities concentration_l2h1";
  const Exit right = run(ladder + " --vtu 0.5 --pictures 0.5");
  ASSERT_EQ(right.status, 0) << right.out << right.err;
  EXPECT_EQ(
      rows("checks.csv", {{"quantity", "concentration_l2h1"}, {"expected", "2"}, {"verdict", "pass"}}).size(),
      1);
  EXPECT_THAT(content_of(folder / "out/report.md"), HasSubstr("concentration-isolines"));
  for (const auto& file : std::filesystem::recursive_directory_iterator(folder / "out")) {
    if (file.path().extension() != ".vtu") continue;
    EXPECT_THAT(content_of(file), HasSubstr("Name=\"concentration\""));
  }
  EXPECT_THAT(run("audit --scheme reacting_bdf2.cpp").err, HasSubstr("add --equations reacting-flow.toml"));

  // The scheme's reaction is now half of the equation's. Stored runs must not hide that.
  change("reacting-flow.toml", "k*c^2", "2*k*c^2");
  const Exit wrong = run(ladder);
  EXPECT_EQ(wrong.status, 1);
  EXPECT_THAT(wrong.out, HasSubstr("The concentration's reaction term is 50% too small."));
}

TEST_F(OwnSystem, WithAMistakeInItsFileIsRefusedWithThePlace) {
  const std::string good = content_of(folder / "reacting-flow.toml");
  for (const auto& [from, to, cause] :
       {std::array{"k*c^2", "K*c^2", "unknown symbol 'K'"},
        {"k*c^2", "k*u", "the term is a vector of 2, and its equation is for a scalar"},
        {"k*c^2", "c = 1", "has no '='"},
        {"symbol = \"c\"", "symbol = \"u\"", "has a meaning already"},
        {"fields.concentration", "fields.pressure", "has a meaning already"}}) {
    folder.write("reacting-flow.toml", good);
    change("reacting-flow.toml", from, to);
    const Exit exit = run("run --scheme bdf --problem mixing.toml");
    EXPECT_EQ(exit.status, 2);
    EXPECT_THAT(exit.err, AllOf(HasSubstr("reacting-flow.toml:"), HasSubstr(cause)));
  }
}

TEST_F(OwnSystem, InOneSolveGivesWhatTwoSolvesGive) {
  run("run --scheme coupled.cpp --scheme boussinesq-bdf2 --problem warm-waves --cells 6 --solver auto "
      "--solver direct");
  for (const auto* quantity : {"u_l2h1", "temperature_l2h1"}) {
    const auto values = rows("results.csv", {{"quantity", quantity}});
    ASSERT_EQ(values.size(), 4);
    for (const auto& row : values)
      EXPECT_NEAR(std::stod(row.at("value")) / std::stod(values[0].at("value")), 1, 1e-8);
  }
}

TEST_F(OwnSystem, HasTheWrongTermsOfItsFieldsNamedByTheAudit) {
  const Exit exit =
      run("audit --scheme coupled.cpp:buoyancy=1.002 --scheme coupled.cpp:diffusion=0.99 --scheme "
          "coupled.cpp:early=0.5");
  EXPECT_EQ(exit.status, 1) << exit.err;
  EXPECT_EQ(rows("findings.csv", {}).size(), 3) << exit.out;
  for (const auto& [term, size] :
       {std::pair{"buoyancy", 0.002}, {"temperature-diffusion", -0.01}, {"temperature-convection-u", -0.5}}) {
    const auto found = rows("findings.csv", {{"term", term}});
    ASSERT_EQ(found.size(), 1) << exit.out;
    EXPECT_NEAR(std::stod(found[0].at("size")) / size, 1, 0.02) << term;
  }
}

TEST_F(OwnSystem, WithoutASolutionIsJudgedByDifferencesOfLevels) {
  folder.write("decaying.toml", R"toml(equations = "boussinesq"
smooth = true
viscosity = 0.05
end_time = 0.25
parameters = { kappa = 0.05, buoyancy = 1 }
domain = { box = [[0, 1], [0, 1]], periodic = ["x", "y"] }
initial = { velocity = ["sin(2*pi*y)/2", 0], temperature = "cos(2*pi*x)" })toml");
  const Exit exit =
      run("run --scheme boussinesq-bdf2 --problem decaying.toml --cells 8,16,32,64 --quantities "
          "temperature_l2h1");
  EXPECT_EQ(exit.status, 0) << exit.out << exit.err;
  EXPECT_NEAR(std::stod(rows("checks.csv", {{"quantity", "temperature_l2h1"}}).at(0).at("observed")), 2,
              0.15);
}

}  // namespace
}  // namespace nsverify::test
