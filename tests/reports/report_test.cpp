#include "reports/csv.hpp"
#include "reports/junit.hpp"
#include "reports/latex/tables_tex.hpp"
#include "reports/output_folder.hpp"
#include "reports/pages/overviews.hpp"
#include "reports/pages/study_report.hpp"
#include "reports/terminal.hpp"
#include "tests/reports/model_outcome.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/files.hpp"
#include "tests/support/program.hpp"

namespace nsverify::test {
namespace {

TEST(JUnit, HasACaseForEachRunOfOneLevel) {
  EXPECT_THAT(junit_xml(model_outcome("scheme = ['good', 'bad']\ncells = [8]")),
              AllOf(HasSubstr(R"(tests="2" failures="0")"), HasSubstr(R"(name="run 8 cells)")));
}

TEST(Report, SetsTheGapsOfSeveralSetUpsInOneTable) {
  const Outcome outcome = model_outcome(
      "[[ladder]]\ntitle = 'first'\nscheme = 'good'\n[[ladder]]\ntitle = 'second'\nscheme = 'bad'\ncells = "
      "4\n"
      "[[check]]\nkind = 'published'\nsource = 'a table'\nquantity = 'u_l2'\ncells = [4, 8]\nvalues = "
      "['1/24', 1]");
  EXPECT_THAT(study_report(outcome).text({}), HasSubstr("| first | -50.00% |\n| second | +100.00% |"));
}

TEST(Report, StartsWithWhatFailedAndShowsTheSchemesSideBySide) {
  const std::string page = study_report(model_outcome()).text({"u_l2"});
  EXPECT_LT(page.find("2 checks: 1 failed, 1 passed."), page.find("settle near 1.00"));
  EXPECT_LT(page.find("settle near 1.00"), page.find('|'));
  EXPECT_THAT(page, HasSubstr("| 1/16 | 0.0625 | 1.3021e-03 | **2.00** | 2.0833e-02 | **1.00** |"));
  EXPECT_THAT(page, AllOf(HasSubstr("(plots/u_l2.svg)"), HasSubstr("nsverify run study.toml")));
}

TEST(Report, TheTerminalTableIsAlignedAndColouredOnlyOnRequest) {
  const Outcome outcome = model_outcome("scheme = ['good', 'worse']");
  EXPECT_THAT(
      terminal_report(outcome, false),
      HasSubstr("quantity  scheme      h=1/4      h=1/8  rate     h=1/16  rate  order  expected  verdict\n"
                "u_l2      good    2.083e-02  5.208e-03  2.00  1.302e-03  2.00   2.00         2  pass\n"
                "          worse   8.333e-02  4.167e-02  1.00  2.083e-02  1.00   1.00         2  fail\n"));
  EXPECT_THAT(terminal_report(outcome, false), Not(HasSubstr("\x1b")));
  EXPECT_THAT(terminal_report(outcome, true), HasSubstr("\x1b[31mfail"));
}

TEST(Latex, HasTheNotationAndTheLayoutOfThePaper) {
  // The errors are h^2/3.
  EXPECT_THAT(tables_tex(model_outcome("scheme = 'good'\n[[check]]\nkind = 'published'\nsource = 'a "
                                       "table'\nquantity = 'u_l2'\nvalues = [1]")),
              AllOf(HasSubstr("in the layout of a table"),
                    HasSubstr(R"($h$ & $\|(u - u_{h})(T)\|_{L^{2}}$ & ratio & rate)"),
                    HasSubstr("1/8 & 0.00520833 & 4.0000 & 2.00")));
}

TEST(Summary, StaysShortAndHasNoLinks) {
  Strings schemes;
  for (int i = 0; i < 50; ++i) schemes.push_back(fmt::format("'bad:a={}'", i));
  const std::string summary = summary_of(model_outcome("scheme = [" + join(schemes, ", ") + "]")).text({});
  EXPECT_THAT(summary, AllOf(HasSubstr("50 checks: 50 failed."), HasSubstr("settle near 1.00"),
                             HasSubstr("has 42 more"), Not(HasSubstr("]("))));
  EXPECT_LT(std::ranges::count(summary, '\n'), 20);
}

TEST(Summary, IsAppendedToTheJobsPageOnceForAnIndex) {
  const Scratch folder;
  folder.write("table.csv", "h,error\n0.1,0.1\n0.05,0.05\n0.025,0.025\n0.0125,0.0125\n");
  const std::string page = folder.write("page.md", "earlier");
  EXPECT_EQ(
      run_program(folder, "rates table.csv --expect 2 --out all/a", {{"GITHUB_STEP_SUMMARY", page}}).status,
      1);
  const std::string first = content_of(folder / "all/a/summary.md");
  EXPECT_EQ(run_program(folder, "report all", {{"GITHUB_STEP_SUMMARY", page}}).status, 1);
  EXPECT_EQ(content_of(page), "earlier\n" + first + "\n" + content_of(folder / "all/summary.md"));
  EXPECT_THAT(content_of(folder / "all/summary.md"), HasSubstr("1 study: 1 failed."));
}

TEST(Index, DoesNotCountAStudyWithoutChecksAsPassed) {
  EXPECT_THAT(index_report({model_outcome("cells = 4"), model_outcome()}).text({}),
              HasSubstr("2 studies: 1 failed, 1 had nothing to judge."));
}

TEST(Csv, HasTheContractsColumnsAndNumbersThatReadBackExactly) {
  const Outcome outcome = model_outcome();
  const std::string keys = "scheme,problem,element,solver,viscosity,cells,h,dt,steps,dofs";
  EXPECT_TRUE(results_csv(outcome).starts_with(keys + ",quantity,value\r\n"));
  EXPECT_TRUE(series_csv(outcome).starts_with(keys + ",step,time,quantity,value\r\n"));
  EXPECT_TRUE(checks_csv(outcome).starts_with(
      "scheme,problem,element,viscosity,check,quantity,expected,observed,verdict,reason\r\n"));
  const auto rows = rows_with(parse_csv(results_csv(outcome)),
                              {{"scheme", "bad:a=1,b=2"}, {"cells", "8"}, {"quantity", "u_l2"}});
  EXPECT_EQ(std::stod(rows.at(0).at("value")), 0.125 / 3);
}

TEST(OutputFolder, LosesStalePlotsAndKeepsEveryOtherFile) {
  const Scratch folder;
  folder.write("notes.txt", "mine");
  folder.write("plots/mine.svg", "mine");
  prepare_output_folder(folder.path());
  EXPECT_EQ(write_report(model_outcome(), folder.path()), "");
  EXPECT_TRUE(std::filesystem::exists(folder / "plots/u_l2.svg"));
  prepare_output_folder(folder.path());
  write_report(model_outcome("cells = 4"), folder.path());
  for (const auto* plot : {"plots/u_l2.svg", "plots/u_l2.pdf"})
    EXPECT_FALSE(std::filesystem::exists(folder / plot));
  EXPECT_EQ(content_of(folder / "notes.txt") + content_of(folder / "plots/mine.svg"), "minemine");
}

TEST(OutputFolder, KeepsAUsersPageOfANameThatTheReleaseDidNotWrite) {
  const Scratch folder;
  write_report(model_outcome("cells = 4"), folder.path());
  folder.write("report.html", "mine");
  EXPECT_THAT(write_report(model_outcome("cells = 4"), folder.path()),
              HasSubstr("report.html is not from nsverify"));
  EXPECT_EQ(content_of(folder / "report.html"), "mine");
}

TEST(OutputFolder, WithAnotherProgramsReportIsRefused) {
  const Scratch folder;
  folder.write("report.md", "# My thesis\n");
  EXPECT_THAT(refusal([&] { prepare_output_folder(folder.path()); }), HasSubstr("would be overwritten"));
}

}  // namespace
}  // namespace nsverify::test
