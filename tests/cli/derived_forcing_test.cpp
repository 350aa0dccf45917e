// A problem's derived forcing, as `run` and `describe` use it.
#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace nsverify::test {
namespace {

TEST(DerivedForcing, OfModesThatAreDividedKeepsItsConvection) {
  const Scratch folder;
  const auto finest_error = [&](const std::string& name) {
    folder.write(name, content_of(source_file("tests/cases/runs/" + name)));
    const Exit exit = run_program(
        folder, "run --scheme bdf --cells 8,16,32 --dt h/4 --quantities u_l2 --out out --problem " + name);
    EXPECT_EQ(exit.status, 0) << exit.out << exit.err;
    const auto results = parse_csv(content_of(folder / "out/results.csv"));
    return std::stod(rows_with(results, {{"cells", "32"}, {"quantity", "u_l2"}}).at(0).at("value"));
  };
  EXPECT_NEAR(finest_error("modes-divided.toml") / finest_error("modes-multiplied.toml"), 1, 1e-6);
}

TEST(DerivedForcing, IsStatedByDescribeAndTheReport) {
  const Scratch folder;
  folder.write("decay.toml", content_of(source_file("tests/cases/runs/decay-too-slow.toml")));
  for (const auto& [problem, statement] :
       {std::pair<std::string, std::string>{"decay.toml:rate=2", "needs a forcing"},
        {"decay.toml:rate=5", "needs no forcing"}}) {
    EXPECT_THAT(run_program(folder, "describe " + problem).out, HasSubstr(statement));
    run_program(folder, "run --scheme bdf --cells 2 --dt 0.25 --out out --problem " + problem);
    EXPECT_THAT(content_of(folder / "out/report.md"), HasSubstr(statement));
  }
}

}  // namespace
}  // namespace nsverify::test
