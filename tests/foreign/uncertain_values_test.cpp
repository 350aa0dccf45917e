#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

// The uncertainty of another program's values, and the checks of a study on them.
namespace nsverify::test {
namespace {

// On 40 cells the default drag is 1.405, with the error 0.005 and so the uncertainty 0.00625.
Exit with_check(const Scratch& folder, const std::string& check, const std::string& drag = "1.4 + 8/n^2") {
  folder.write("solver", R"(BEGIN { n = ARGV[1]; printf "Cd = %.10f\n", )" + drag + " }\n");
  folder.write(
      "study.toml",
      "command = 'awk -f solver {cells}'\ncells = [10, 20, 30, 40]\nvalues = 'Cd'\n[[check]]\n" + check);
  return run_program(folder, "external study.toml --out out");
}

TEST(UncertainValues, StandInTheCsvFileAndInAPlot) {
  const Scratch folder;
  ASSERT_EQ(with_check(folder, "kind = 'uncertainty'\nquantity = 'Cd'\nat_most = 0.007").status, 0);
  const CsvRow row = parse_csv(content_of(folder / "out/extrapolated.csv")).at(0);
  EXPECT_NEAR(std::stod(row.at("uncertainty")), 0.00625, 1e-7);
  EXPECT_EQ(row.at("method"), "least squares in h^2");
  EXPECT_THAT(content_of(folder / "out/report.md"), HasSubstr("-uncertainty.svg"));
}

TEST(UncertainValues, MeetOrMissALimit) {
  const Scratch folder;
  const auto status = [&](const std::string& limit, const std::string& drag = "1.4 + 8/n^2") {
    return with_check(folder, "kind = 'uncertainty'\nquantity = 'Cd'\n" + limit, drag).status;
  };
  EXPECT_EQ(status("at_most = 0.006"), 1);
  EXPECT_EQ(status("tolerance = 0.005"), 0);
  EXPECT_EQ(status("tolerance = 0.004"), 1);
  EXPECT_EQ(status("at_most = 100", "log(n)"), 3);
}

// The distance 0.01 lies between the two sums sqrt(0.00625^2 + 0.007^2) and sqrt(0.00625^2 + 0.008^2).
TEST(UncertainValues, ExplainTheDistanceToDataOrDoNot) {
  const Scratch folder;
  const std::string data = "kind = 'published'\nquantity = 'Cd'\nvalues = 1.395\n";
  EXPECT_EQ(with_check(folder, data + "uncertainty = 0.008").status, 0);
  const Exit exit = with_check(folder, data + "uncertainty = 0.007");
  EXPECT_EQ(exit.status, 1);
  EXPECT_THAT(exit.out, HasSubstr("does not explain"));
  EXPECT_EQ(with_check(folder, data + "tolerance = 0.008").status, 0);
  EXPECT_EQ(with_check(folder, data + "tolerance = 0.007").status, 1);
}

TEST(UncertainValues, RefuseChecksThatCannotBeDecided) {
  for (const auto& [check, cause] :
       {std::pair{"kind = 'uncertainty'\nquantity = 'Cl'\nat_most = 1", "not among the `values`"},
        {"kind = 'uncertainty'\nquantity = 'Cd'", "give either at_most"},
        {"kind = 'reference'\nquantity = 'Cd'\nvalues = 1\nuncertainty = 1\ntolerance = 1",
         "the place of a tolerance"},
        {"kind = 'invariant'\nquantity = 'Cd'\nproperty = 'constant'\ntolerance = 1", "at each step"}}) {
    const Scratch folder;
    const Exit exit = with_check(folder, check);
    EXPECT_EQ(exit.status, 2) << check;
    EXPECT_THAT(exit.err, HasSubstr(cause));
  }
}

TEST(UncertainValues, AreNoSurerThanTheirLastPrintedDigit) {
  const Scratch folder;
  folder.write("drag.csv", "h,drag\n0.4,1.239\n0.2,1.236\n0.1,1.236\n0.05,1.236\n");
  run_program(folder, "rates drag.csv --values drag --out out");
  EXPECT_NEAR(std::stod(parse_csv(content_of(folder / "out/extrapolated.csv")).at(0).at("uncertainty")), 5e-4,
              1e-12);
}

}  // namespace
}  // namespace nsverify::test
