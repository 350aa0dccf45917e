#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace nsverify::test {
namespace {

class TwoRanks : public ::testing::TestWithParam<std::pair<std::string, std::string>> {};

TEST_P(TwoRanks, GiveTheErrorsOfOne) {
  const Scratch folder;
  folder.write("channel.toml", content_of(source_file("examples/channel.toml")));
  const Exit one = run_program(folder, "run --out one " + GetParam().second);
  const Exit two = run_on_ranks(2, folder, "run --out two " + GetParam().second);
  EXPECT_EQ(two.status, one.status) << two.err;
  EXPECT_EQ(two.out.find("Report:"), two.out.rfind("Report:"));
  EXPECT_THAT(content_of(folder / "two/report.md"), HasSubstr("on 2 ranks"));
  const auto ours = parse_csv(content_of(folder / "two/results.csv"));
  int compared = 0;
  for (CsvRow row : parse_csv(content_of(folder / "one/results.csv"))) {
    const std::string& quantity = row["quantity"];
    if (!quantity.starts_with("u_") && !quantity.starts_with("p_") && quantity != "enstrophy" &&
        quantity != "drag")
      continue;
    const double expected = std::stod(row.extract("value").mapped());
    EXPECT_NEAR(std::stod(rows_with(ours, row).at(0).at("value")) / expected, 1, 1e-6) << quantity;
    ++compared;
  }
  EXPECT_GE(compared, 9);
}

INSTANTIATE_TEST_SUITE_P(
    On, TwoRanks,
    ::testing::Values(
        std::pair{"Triangles", "--scheme cnle --scheme sav-ddc --problem travelling-wave --cells 7"},
        std::pair{"Squares",
                  "--scheme cnfe --problem travelling-wave:boundary=periodic --element Q3Q2 --cells 5"},
        std::pair{"Tetrahedra",
                  "--scheme cnle --problem helical-wave --cells 3 --steps 4 --solver auto --solver direct"},
        std::pair{"Cubes",
                  "--scheme cnle-stab --problem helical-wave --element Q2Q1 --cells 4 --steps 4 "
                  "--solver gmres:preconditioner=block,tolerance=1e-11"},
        std::pair{"Penalties",
                  "--scheme cip-cn --scheme cip-split --problem taylor-green:boundary=periodic --element "
                  "P2P2 --cells 6 --steps 5"},
        std::pair{
            "AMeshFile",
            "--scheme cip-split --reference cip-imex --problem cylinder --refine 0 --element P2P2 --steps 5"},
        std::pair{"Macroelements", "--scheme macro-cnle --problem forced-vortex --cells 6"},
        std::pair{"LevelsWithoutASolution", "--scheme cnle --problem channel.toml --cells 2,4"}),
    [](const auto& named) { return named.param.first; });

TEST(Ranks, RefuseBadInputOnceAndEnd) {
  const Exit exit = run_on_ranks(2, Scratch(), "run --scheme cnel --problem travelling-wave");
  EXPECT_EQ(exit.status, 2);
  EXPECT_THAT(exit.err, HasSubstr("Did you mean"));
  EXPECT_EQ(exit.err.find("Did you mean"), exit.err.rfind("Did you mean"));
}

TEST(Ranks, ReportABlowUpAndGoOn) {
  const Exit exit = run_on_ranks(2, Scratch(),
                                 "run --scheme cn-ab2 --scheme cnle-stab --problem taylor-green --viscosity "
                                 "1e-4 --cells 4 --dt 0.2 --end-time 5");
  EXPECT_EQ(exit.status, 1);
  EXPECT_THAT(exit.out, HasSubstr("1 run broke down"));
}

}  // namespace
}  // namespace nsverify::test
