// Tables that cannot be guessed, and the options that state their reading.
#include "harness/support/text.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace nsverify::test {
namespace {

struct TableCase {
  std::string file;
  std::string question;  // a part of it; empty if there is none
  std::string answer;
  std::vector<double> orders;  // of the formulas that made the table; none if it is refused
  std::string expect = "2";
};

Exit rates_of_text(const std::string& text, const std::string& options, std::vector<double>& orders) {
  const Scratch folder;
  folder.write("table", text);
  Exit exit = run_program(folder, trim("rates table --out out " + options));
  orders.clear();
  if (exit.status == 2) return exit;
  for (const CsvRow& check : parse_csv(content_of(folder / "out/checks.csv"))) {
    // Errors at round-off have no order.
    if (!check.at("observed").empty()) orders.push_back(std::stod(check.at("observed")));
  }
  return exit;
}

auto have_the_orders(const std::vector<double>& orders) {
  return ::testing::Pointwise(::testing::DoubleNear(0.06), orders);
}

std::string table_case(const std::string& file) {
  return content_of(source_file("tests/cases/tables/" + file));
}

TEST(StatedReading, OneQuestionAtMostGivesTheRightOrders) {
  for (const auto& [file, question, answer, orders, expect] : std::vector<TableCase>{
           {"stall.csv", "does not shrink", "--errors 2,3", {2, 0}},
           {"residual-error.csv", "", "", {2, 0}},
           {"inflow.csv", "", "", {2}},
           {"table-then-rates.txt", "", "", {2}},
           {"grid-size-count.log", "--dim 1", "--dim 1", {2}},
           {"grid-size-count.log", "--sizes", "--sizes 1/10,1/20,1/40,1/80", {2}},
           {"grid-size-count.log", "--size", "--size grid_size --dim 2", {4}},
           {"sizes-in-headings.md", "give --across", "--across", {1, 1, 1, 1}},
           {"sizes-in-a-footer.log", "--sizes", "--sizes 1/20,1/40,1/80", {2, 2, 2}},
           {"sizes-in-a-footer.log", "--across --ratio 2", "--across --ratio 2", {2, 2, 2}},
           {"dofs-then-h.txt", "", "", {1, 1, 2, 2}},
           {"commented-rows.txt", "", "", {1, 2}, "k+1"},
           {"stacked-differences.tex", "", "", {2, 2}},
           {"sizes-in-row-labels.tex", "--ratio 2", "--ratio 2", {2, 2, 2, 2}},
           {"sizes-in-row-labels.tex", "--ratio 2", "--sizes 10,20,40,6,12,24 --dim 1", {2, 2, 2, 2}},
           {"prose.txt", "no table", "--ratio 2", {}},
           {"slashed-lists.md", "slashes", "--ratio 2", {}},
           {"lists-in-cells.txt", "do not fit", "--ratio 2", {}}}) {
    std::vector<double> found;
    Exit exit = rates_of_text(table_case(file), "--expect " + expect, found);
    if (!question.empty()) {
      EXPECT_THAT(exit.err, HasSubstr(question)) << file;
      exit = rates_of_text(table_case(file), fmt::format("--expect {} {}", expect, answer), found);
    }
    EXPECT_THAT(found, have_the_orders(orders)) << file << exit.err;
  }
}

TEST(StatedReading, WinsOverEveryGuess) {
  for (const auto& [text, options, orders] :
       std::vector<std::tuple<std::string, std::string, std::vector<double>>>{
           {"h,error,rate\n0.4,0.16,\n0.2,0.04,2\n0.1,0.01,2\n", "--sizes 1,1/4,1/16", {1}},
           {"h,L2,time,order\n0.4,0.16,0.4,0.64\n0.2,0.04,0.2,0.08\n0.1,0.01,0.1,0.01\n",
            "--errors time,order",
            {1, 3}},
           {"0.4 0.16\n0.2 0.04\n0.1 0.01\n", "--sizes 0.2,0.1,0.05 --errors 1,2", {1, 2}},
           {"0.64 0.16 0.04\n0.16 0.08 0.04\n0.04 0.02 0.01\n", "--across --sizes 4,2,1", {2, 1, 1}},
           {"nu,coarse,middle,fine\n0.1,0.64,0.16,0.04\n0.01,0.4,0.2,0.1\n",
            "--across --sizes 4,2,1",
            {2, 1}},
           {"norm,8,16,32\nL2,0.64,0.16,0.04\nH1,0.4,0.2,0.1\n", "--across", {2, 1}},
           {"n=4\nL2=0.16\nwall heat: 0.4\nn=8\nL2=0.04\nwall heat: 0.2\nn=16\nL2=0.01\nwall heat: 0.1\n",
            "--errors wall_heat",
            {1}}}) {
    std::vector<double> found;
    const Exit exit = rates_of_text(text, "--expect 2 " + options, found);
    EXPECT_THAT(found, have_the_orders(orders)) << options << exit.err;
  }
}

TEST(StatedReading, ThatDoesNotFitIsRefused) {
  std::vector<double> found;
  for (const auto& [options, cause] : {std::pair{"--sizes 4,2,1", "3 sizes, for 4 levels"},
                                       {"--sizes 8,4,0,1", "--sizes"},
                                       {"--sizes 8,4,2,1 --ratio 2", "leave out"},
                                       {"--errors H1", "'H1'"},
                                       {"--errors 2, --expect 2", "expected names"},
                                       {"--errors 2 --expect 3=1", "not among the --errors"},
                                       {"--errors 2,3 --expect 3=1", "no order for 'L2 error'"}})
    EXPECT_THAT(rates_of_text(table_case("stall.csv"), options, found).err, HasSubstr(cause)) << options;
}

TEST(StatedReading, OfOneExactValueLeavesTheOthersJudged) {
  const Scratch folder;
  folder.write("values.csv", table_case("values.csv"));
  for (const std::string exact : {"", " --values u_centre=-0.2091491"}) {
    run_program(folder, "rates values.csv --values fx --expect 2 --out out" + exact);
    const auto checks = parse_csv(content_of(folder / "out/checks.csv"));
    EXPECT_EQ(rows_with(checks, {{"quantity", "fx"}, {"verdict", "fail"}}).size(), 1) << exact;
  }
}

TEST(TableLimits, AreNamedInEveryLayout) {
  std::string csv = "h";
  std::string json;
  std::string log;
  for (int column = 0; column < 250; ++column) csv += fmt::format(",err{}", column);
  for (const double h : {0.4, 0.2, 0.1}) {
    csv += fmt::format("\n{}", h);
    json += fmt::format("{{\"h\": {}", h);
    log += fmt::format("h = {}\n", h);
    for (int column = 0; column < 250; ++column) {
      csv += fmt::format(",{}", h * h);
      json += fmt::format(", \"err{}\": {}", column, h * h);
      log += fmt::format("err{} = {}\n", column, h * h);
    }
    json += "}\n";
  }
  std::vector<double> found;
  for (const std::string& text : {csv, json, log})
    EXPECT_THAT(rates_of_text(text, "--expect 2", found).err, HasSubstr("limit of 200 columns"));
}

}  // namespace
}  // namespace nsverify::test
