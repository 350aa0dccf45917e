#include <cmath>

#include "reports/csv.hpp"
#include "reports/junit.hpp"
#include "reports/output_folder.hpp"
#include "reports/pages/study_report.hpp"
#include "reports/plots/gnuplot.hpp"
#include "reports/terminal.hpp"
#include "reports/text/escape.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/files.hpp"
#include "tests/support/model_engine.hpp"
#include "tests/support/property.hpp"

namespace nsverify::test {
namespace {

namespace fs = std::filesystem;

// Second order for the scheme `good`, and first for any other.
Outcome model_outcome(const std::string& lines = "scheme = ['good', 'bad:a=1,b=2']") {
  const auto error = [](const RunSettings& run) {
    return std::pow(run.h(), run.setup.scheme == "good" ? 2 : 1) / 3;
  };
  return outcome_of(study_of(lines), ModelEngine(error));
}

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

TEST(Escaping, AnyTextSurvivesCsv) {
  EXPECT_TRUE(holds([](const std::string& tail) {
    const std::string text = "a" + tail + "\",\n";
    return parse_csv("x,y\r\n" + csv_text(text) + ",1\r\n").at(0).at("x") == text;
  }));
  EXPECT_EQ(csv_text("=1+1"), "'=1+1");
}

TEST(Escaping, MarkupStaysText) {
  EXPECT_EQ(markdown_text("a|b *c* <i> `d` _e_ u_l2 $x$\n# f"),
            R"(a\|b \*c\* &lt;i\> \`d\` \_e\_ u_l2 \$x\$ \# f)");
  EXPECT_EQ(markdown_code_block("a```b", "sh"), "````sh\na```b\n````\n");
  EXPECT_EQ(shell_word("it's $HOME"), R"('it'\''s $HOME')");
  EXPECT_EQ(file_name_part("../../a b:c"), "a-b-c");
}

TEST(Plots, DrawTheExpectedSlope) {
  const Plot plot = study_report(model_outcome()).plots().at(0);
  const auto& guide = plot.curves.back();
  EXPECT_EQ(guide.label, "order 2");
  EXPECT_NEAR(std::log(guide.points[0].second / guide.points[1].second) /
                  std::log(guide.points[0].first / guide.points[1].first),
              2, 1e-12);
}

TEST(Plots, ShowUsersTextAsTextAndRunNoneOfIt) {
  const Scratch folder;
  const std::string label = "a_b `touch x` '; system('touch y') #\nsystem 'touch z' <&> @m";
  Plot plot{"p", label, {label}, {label}};
  plot.add({label, Plot::Curve::Style::line, 0, {{0, 1}, {1, 2}}});
  EXPECT_EQ(draw_plots({plot}, folder.path()).warning, "");
  EXPECT_THAT(content_of(folder / "p.svg"), AllOf(HasSubstr("a_b `touch x`"), HasSubstr("&lt;&amp;")));
  for (const auto* name : {"x", "y", "z"}) EXPECT_FALSE(fs::exists(folder / name));
}

TEST(OutputFolder, LosesStalePlotsAndKeepsEveryOtherFile) {
  const Scratch folder;
  folder.write("notes.txt", "mine");
  folder.write("plots/mine.svg", "mine");
  prepare_output_folder(folder.path());
  EXPECT_EQ(write_report(model_outcome(), folder.path()), "");
  EXPECT_TRUE(fs::exists(folder / "plots/u_l2.svg"));
  prepare_output_folder(folder.path());
  write_report(model_outcome("cells = 4"), folder.path());
  EXPECT_FALSE(fs::exists(folder / "plots/u_l2.svg"));
  EXPECT_EQ(content_of(folder / "notes.txt") + content_of(folder / "plots/mine.svg"), "minemine");
}

TEST(OutputFolder, WithAnotherProgramsReportIsRefused) {
  const Scratch folder;
  folder.write("report.md", "# My thesis\n");
  EXPECT_THAT(refusal([&] { prepare_output_folder(folder.path()); }), HasSubstr("would be overwritten"));
}

}  // namespace
}  // namespace nsverify::test
