#include <cmath>

#include "harness/campaign/run_study.hpp"
#include "harness/outside/table_reader/error_table.hpp"
#include "harness/support/text_file.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/property.hpp"

namespace nsverify::test {
namespace {

ErrorTable table_of(const std::string& bytes, TableOptions options = {}) {
  if (options.expect.empty()) options.expect = {"2"};
  return read_error_table(decode_text(bytes), "table", options);
}

std::string question(const std::string& text, const TableOptions& options = {}) {
  return refusal([&] { table_of(text, options); });
}

std::string utf16(const std::string& ascii) {
  std::string bytes = "\xFF\xFE";
  for (const char c : ascii) bytes.append({c, '\0'});
  return bytes;
}

struct Saved {
  std::string name;
  std::string bytes;
  TableOptions options{};
};

class SavedTable : public ::testing::TestWithParam<Saved> {};

// All hold the errors 0.64 h^2 at h = 1/4, 1/8 and 1/16.
TEST_P(SavedTable, GivesTheCleanTablesNumbers) {
  const Ladder ladder = table_of(GetParam().bytes, GetParam().options).ladder;
  ASSERT_EQ(ladder.columns.size(), 1) << join(ladder.columns, "; ");
  ASSERT_EQ(ladder.runs.size(), 3);
  for (int level = 0; level < 3; ++level) {
    const double h = std::exp2(-2 - level);
    EXPECT_NEAR(ladder.size_of(ladder.runs[level]), h, 1e-14);
    EXPECT_NEAR(ladder.runs[level].result.values.at(ladder.columns[0]), 0.64 * h * h, 1e-14);
  }
}

INSTANTIATE_TEST_SUITE_P(
    Formats, SavedTable,
    ::testing::ValuesIn(std::vector<Saved>{
        {"Csv", "h,error\n0.25,0.04\n0.125,0.01\n0.0625,0.0025\n"},
        {"Quoted", "\"h\",\"error, L2\"\r\n\"0.25\",\"0.04\"\r\n\"0.125\",\"0.01\"\r\n\"0.0625\",\"0.0025\""},
        {"Tabs", "dx\tL2 error\r0.25\t0.04\r0.125\t0.01\r0.0625\t0.0025\r"},
        {"DecimalCommas", "\xEF\xBB\xBFh;Fehler\n0,25;0,04\n0,125;0,01\n0,0625;2,5E-03\n"},
        {"Utf16", utf16("h\terror\r\n0.25\t0.04\r\n0.125\t0.01\r\n0.0625\t0.0025\r\n")},
        {"Windows1252", "R\xE9sultats\n\nh;erreur L\xB2\n0,25;0,04\n0,125;0,01\n0,0625;0,0025\n"},
        {"TitleAndEmptyRows", "Run of 3 May,,\n,,\nh,error,\n0.25,0.04,\n,,\n0.125,0.01,\n0.0625,0.0025,\n"},
        {"NoHeadings", "0.25 0.04\n0.125 0.01\n0.0625 0.0025\n"},
        {"Fractions", "h error\n1/4 4.0D-02\n1/8 1.0d-2\n1/16 2.5e\u221203\n"},
        {"AnyOrder", "error,n\n0.01,8\n0.0025,16\n0.04,4\n"},
        {"RatesTimesAndCounts",
         "h error rate time iterations\n0.25 0.04 - 0.1 7\n0.125 0.01 2.00 0.9 9\n0.0625 0.0025 2.00 7.7 "
         "12\n"},
        {"DealII",
         "cycle cells L2\n0 16 4.000e-02 - -\n1 64 1.000e-02 4.00 2.00\n2 256 2.500e-03 4.00 2.00\n",
         {.dimension = 2}},
        {"Markdown",
         "| h | error | rate |\n|--:|--:|--:|\n| 0.25 | 0.04 | |\n| 0.125 | 0.01 | 2 |\n| 0.0625 | 0.0025 | "
         "2 |\n"},
        {"Org",
         "|---+---|\n| h | error |\n|---+---|\n| 0.25 | 0.04 |\n| 0.125 | 0.01 |\n| 0.0625 | 0.0025 |\n"},
        {"Latex", R"(\begin{tabular}{rrr}\toprule
$h$ & $\|u-u_h\|$ & rate \\ \midrule
$1/4$ & $4 \times 10^{-2}$ & -- \\
$\frac{1}{8}$ & \num{1e-2} & 2.0 \\
$2^{-4}$ & $2.5\cdot10^{-3}$ & 2.0 \\ \bottomrule
\end{tabular})"},
        {"Gnuplot", "# a study\n# dt error\n0.25 0.04\n0.125 0.01\n0.0625 0.0025\n"},
        {"InALog",
         "Solver 2.1 on 4 ranks\nsolved in 12 steps\n\n  h      error\n0.25    0.04\n0.125   0.01\n0.0625  "
         "0.0025\n\nDone in 3.2 s\n"},
        {"NamedValues", "h = 0.25, error = 0.04\nh = 0.125, error = 0.01\nh = 0.0625, error = 0.0025\n"}}),
    [](const auto& saved) { return saved.param.name; });

TEST(Table, AsksWhereItIsAmbiguous) {
  EXPECT_THAT(question("dofs,error\n25,0.04\n81,0.01\n289,0.0025\n"), HasSubstr("--dim"));
  EXPECT_THAT(question("h,dt,error\n0.25,0.1,0.04\n0.125,0.025,0.01\n0.0625,0.00625,0.0025\n"),
              HasSubstr("--size"));
  EXPECT_THAT(question("h,error\n0.25,0.04\n0.125,0.01\n0.125,0.02\n0.0625,0.0025\n"), HasSubstr("0.125"));
  EXPECT_THAT(question("h,L2\n0.25,0.04\n0.125,0.01\n", {.expect = {"L3=2"}}), HasSubstr("'L2'"));
  EXPECT_THAT(question("h,error\n0.25,0.04\n0.125,O.01\n0.0625,0.0025\n"), HasSubstr("O.01"));
  for (const std::string damaged : {"#DIV/0!", "about 0.25"})
    EXPECT_THAT(question("h,L2,H1\n" + damaged + ",0.04,0.4\n0.125,0.01,0.2\n0.0625,0.0025,0.1\n"),
                AllOf(HasSubstr(":2: "), HasSubstr(damaged)));
  EXPECT_THAT(question("nothing here\n"), HasSubstr("table"));
}

TEST(Table, SaysHowItWasRead) {
  EXPECT_THAT(join(table_of("n,L2,rate\n4,0.04,\n8,0.01,2\n16,0.0025,2\n").reading, " "),
              AllOf(HasSubstr("3 levels"), HasSubstr("h = 1/'n'"), HasSubstr("Errors: 'L2'"),
                    HasSubstr("Left out: 'rate'")));
}

TEST(Table, WithNamesOnlyThoseColumnsAreJudged) {
  const auto ladder =
      table_of("h,L2,H1\n0.4,0.16,0.4\n0.2,0.04,0.2\n0.1,0.01,0.1\n", {.expect = {"h1=1"}}).ladder;
  const auto checks = judge_ladder({}, ladder, "").checks;
  ASSERT_EQ(checks.size(), 1);
  EXPECT_EQ(checks[0].quantity, "H1");
  EXPECT_EQ(checks[0].verdict, Verdict::pass);
}

TEST(Table, AStallFailsUnlessASolverCanExplainIt) {
  const auto verdict = [](double scale, double floor) {
    const std::string text =
        fmt::format("n,error\n4,{}\n8,{}\n16,{}\n32,{}\n", 16 * scale, 4 * scale, scale, 0.95 * scale);
    return judge_ladder({}, table_of(text, {.solver_floor = floor}).ladder, "").checks.at(0).verdict;
  };
  EXPECT_EQ(verdict(1e-4, 0), Verdict::fail);
  EXPECT_EQ(verdict(1e-4, 2e-4), Verdict::pass);
  EXPECT_EQ(verdict(1e-9, 0), Verdict::pass);
}

TEST(Table, AnyNumbersReadBackInAnyLayout) {
  EXPECT_TRUE(holds([] {
    const std::string separator = *rc::gen::element<std::string>(",", ";", "\t", "   ", " | ", ", ");
    const double first = *rc::gen::inRange(1, 100000) / 977.0;
    const int levels = *rc::gen::inRange(3, 9);
    std::string text = fmt::format("h{}error\n", separator);
    for (int i = 1; i <= levels; ++i)
      text += fmt::format("{}{}{}\n", std::pow(0.7, i), separator, first * std::pow(0.3, i));
    const auto runs = table_of(text).ladder.runs;
    return std::ssize(runs) == levels &&
           runs.back().result.values.at("error") == first * std::pow(0.3, levels);
  }));
}

TEST(Table, AnyTextGivesAJudgedLadderOrARefusalWithItsPlace) {
  EXPECT_TRUE(holds([] {
    const auto piece =
        rc::gen::element<std::string>("\n", "\n", "\n", ",", " ", " ", ";", "|", "&", "\\\\", "\"", "#", "h",
                                      "error", "rate", "0.5", "0.25", "1e-3", "0", "8", "-", "nan", "1/0",
                                      "=", "(", "{", "$", "[", "]", ":", "k", "<td>", "</tr>", "d/2", "8x8");
    const std::string text = join(*rc::gen::container<Strings>(40, piece), "") +
                             *rc::gen::element<std::string>("", "\n0.4 0.16\n0.2 0.04\n0.1 0.01\n");
    std::optional<Ladder> ladder;
    const std::string answer = refusal([&] { ladder = table_of(text).ladder; });
    if (!ladder) {
      RC_ASSERT(answer.starts_with("table"));
      return;
    }
    RC_ASSERT(!ladder->columns.empty());
    RC_ASSERT(judge_ladder({}, *ladder, "").checks.size() == ladder->columns.size());
    for (std::size_t i = 1; i < ladder->runs.size(); ++i)
      RC_ASSERT(ladder->size_of(ladder->runs[i]) < ladder->size_of(ladder->runs[i - 1]));
  }));
}

}  // namespace
}  // namespace nsverify::test
