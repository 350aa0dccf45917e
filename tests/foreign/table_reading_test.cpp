#include <cmath>

#include "harness/campaign/run_study.hpp"
#include "harness/judging/order_check.hpp"
#include "harness/outside/table_reader/error_table.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/property.hpp"

// Tables that could be read in a wrong way without anything looking amiss.
namespace nsverify::test {
namespace {

Ladder ladder_in(const std::string& text, TableOptions options = {}) {
  if (options.expect.empty()) options.expect = {"2"};
  return read_error_table(text, "table", options).ladder;
}

// Of each error, on the finest pair.
std::vector<double> orders_in(const Ladder& ladder) {
  std::vector<double> orders;
  for (const auto& name : ladder.columns) {
    const auto samples = samples_of(ladder, name);
    const auto [coarse, fine] = std::pair(samples.end()[-2], samples.back());
    orders.push_back(std::log(coarse.error / fine.error) / std::log(coarse.size / fine.size));
  }
  return orders;
}

auto are_near(const std::vector<double>& orders) {
  return ::testing::Pointwise(::testing::DoubleNear(0.03), orders);
}

constexpr const char* level_index = R"(refinements  error     rate
2            6.10e-02
3            1.49e-02  2.03
4            5.61e-03  1.41
5            2.52e-03  1.15
)";

constexpr const char* headless_with_rates = R"(11   200  401 4.420e-06 2.50 2.120e-03 1.51
12   240  481 2.802e-06 2.50 1.611e-03 1.51
13   280  561 1.906e-06 2.50 1.277e-03 1.51
14   320  641 1.365e-06 2.50 1.045e-03 1.50
15   400  801 7.814e-07 2.50 7.471e-04 1.50
)";

constexpr const char* errors_only = R"(3.10e-01 4.20e-02
1.52e-01 1.08e-02   1.028  1.959
7.55e-02 2.72e-03   1.010  1.989
3.77e-02 6.81e-04   1.002  1.998
)";

constexpr const char* settings_in_log = R"(case variant=0 dx=0.2
  norms: two 4.1e-02 max 9.0e-02
case variant=0 dx=0.1
  norms: two 2.0e-02 max 4.6e-02
case variant=0 dx=0.05
  norms: two 1.0e-02 max 2.3e-02
case variant=0 dx=0.025
  norms: two 5.0e-03 max 1.15e-02
)";

constexpr const char* slow_error =
    "h,velocity,pressure\n0.125,0.5946,0.33\n0.0625,0.5,0.29\n0.03125,0.4204,0.26\n0.015625,0.3536,0.24\n"
    "0.0078125,0.2973,0.23\n";

constexpr const char* headings_with_spaces = R"(cells dofs      val L2        grad L2
   16    25 6.400e-01    - 8.000e-01    -
   64    81 1.600e-01 2.00 4.000e-01 1.00
  256   289 4.000e-02 2.00 2.000e-01 1.00
)";

struct Readable {
  std::string name;
  std::string text;
  std::size_t levels;
  std::vector<double> orders;
  TableOptions options{};
};

class ReadableTable : public ::testing::TestWithParam<Readable> {};

TEST_P(ReadableTable, GivesItsOrders) {
  const Ladder ladder = ladder_in(GetParam().text, GetParam().options);
  EXPECT_EQ(ladder.runs.size(), GetParam().levels);
  EXPECT_THAT(orders_in(ladder), are_near(GetParam().orders));
}

INSTANTIATE_TEST_SUITE_P(
    Cases, ReadableTable,
    ::testing::ValuesIn(std::vector<Readable>{
        {"LevelIndex", level_index, 4, {1.15}},
        {"IndexWithAGap", "level error\n2 0.9\n3 0.1\n5 0.00123457\n", 3, {2}, {.ratio = 3}},
        {"RatioFromRates", "error order\n8.100e-1\n9.000e-2 2.00\n1.000e-2 2.00\n", 3, {2}},
        {"HeadlessWithRates", headless_with_rates, 5, {2.5, 1.5}, {.dimension = 1}},
        {"ErrorsOnly", errors_only, 4, {1, 2}},
        {"SettingsInALog", settings_in_log, 4, {1, 1}},
        {"ErrorOnTheNextLine",
         "h=0.4 L2=0.16\nH1=0.4\nh=0.2 L2=0.04\nH1=0.2\nh=0.1 L2=0.01\nH1=0.1\n",
         3,
         {2, 1}},
        {"ErrorOnTheLineBefore", "L2=0.16\nh=0.4 k=1\nL2=0.04\nh=0.2 k=1\nL2=0.01\nh=0.1 k=1\n", 3, {2}},
        {"SharedName",
         "h=0.4 u: L2=0.4 p: L2=0.16\nh=0.2 u: L2=0.2 p: L2=0.04\nh=0.1 u: L2=0.1 p: L2=0.01\n",
         3,
         {1, 2}},
        {"SlowError", slow_error, 5, {0.25, 0.06}, {.expect = {"0.25"}}},
        {"HeadingsWithSpaces", headings_with_spaces, 3, {2, 1}, {.dimension = 2}},
        {"DimensionFromRates", "N error order\n16 6.40e-1 -\n64 1.60e-1 2.00\n256 4.00e-2 2.00\n", 3, {2}},
        {"InteriorPoints",
         "N dx error order\n3 0.25 6.40e-1 -\n7 0.125 1.60e-1 2.00\n15 0.0625 4.00e-2 2.00\n",
         3,
         {2}},
        {"PointsWithTheBoundary", "N error order\n5 9.00e-2 -\n9 2.25e-2 2.00\n13 1.00e-2 2.00\n", 3, {2}},
        {"UnknownsWithRatesByHalving",
         "dofs error rate\n25 6.40e-1 -\n81 1.60e-1 2.00\n289 4.00e-2 2.00\n",
         3,
         {2},
         {.dimension = 2}},
        {"NearlyHalved", "h error rate\n0.412 6.40e-1 -\n0.193 1.60e-1 2.00\n0.0965 4.00e-2 2.00\n", 3, {2}},
        {"RoundedSizes", "h error rate\n0.25 6.40e-1 -\n0.13 1.60e-1 2.00\n0.06 4.00e-2 2.00\n", 3, {2}},
        {"RoundedZero", "h error\n0.4 0.0016\n0.2 0.0008\n0.1 0.0004\n0.01 0.0000\n", 4, {1}},
        {"CountAndItsInverse", "4 0.25 0.64\n8 0.125 0.16\n16 0.0625 0.04\n", 3, {2}, {.dimension = 1}},
        {"ErrorsUnderARatesHeading", "h P1 CR\n0.4 0.16 0.04\n0.2 0.04 0.02\n0.1 0.01 0.01\n", 3, {2, 1}},
        {"ErrorAgainstExact", "h,L2,error vs exact\n0.4,0.16,0.4\n0.2,0.04,0.2\n0.1,0.01,0.1\n", 3, {2, 1}},
        {"Temperature", "h u T\n0.4 0.16 0.4\n0.2 0.04 0.2\n0.1 0.01 0.1\n", 3, {2, 1}},
        {"SlowTemperature", "h u T\n0.16 0.256 0.4\n0.04 0.016 0.2\n0.01 0.001 0.1\n", 3, {2, 0.5}},
        {"OrderAsASetting", "order h error\n3 0.4 0.16\n3 0.2 0.04\n3 0.1 0.01\n", 3, {2}},
        {"GridsAsPowers", "N error\n20\u00B2 0.16\n40\u00B2 0.04\n80\u00B2 0.01\n", 3, {2}},
        {"GridsInSpace", "grid,error\n16^3,0.4\n32^3,0.2\n64^3,0.1\n", 3, {1}},
        {"GridsWithADimension", "cells error\n20x20 0.4\n40x40 0.2\n80x80 0.1\n", 3, {1}, {.dimension = 2}},
        {"PowersOfTwo", "n error\n2^2 0.16\n2^3 0.04\n2^4 0.01\n", 3, {2}},
        {"LongerLabels", "mesh,h,error\nL8,0.8,0.64\nL9,0.4,0.16\nL10,0.2,0.08\nL11,0.1,0.04\n", 4, {1}},
        {"PhysicalRate",
         "h,u error,strain rate error\n0.4,0.16,8.4\n0.2,0.04,4.2\n0.1,0.01,2.1\n",
         3,
         {2, 1}},
        {"SchemesByOrder",
         "h,second order,first order\n0.4,0.016,0.84\n0.2,0.004,0.42\n0.1,0.001,0.21\n",
         3,
         {2, 1}},
        {"ErrorAgainstTheory", "h,L2,error vs theory\n0.4,0.16,0.4\n0.2,0.04,0.2\n0.1,0.01,0.1\n", 3, {2, 1}},
        {"ErrorThatLacksALevel",
         "h,u,p\n0.8,6.4e-2,\n0.4,1.6e-2,0.36\n0.2,4e-3,0.18\n0.1,1e-3,0.09\n",
         4,
         {2, 1}},
        {"FixedMesh", "h dt error\n0.01 0.4 1.6e-1\n0.01 0.2 4e-2\n0.01 0.1 1e-2\n", 3, {2}},
        {"UnnamedErrorOnTheNextLine",
         "n=4 u_error=0.16\n p 0.4\nn=8 u_error=0.04\n p 0.2\nn=16 u_error=0.01\n p 0.1\n",
         3,
         {2, 1}},
        {"TwoErrorsAfterOneName",
         "h=0.4 errors: 0.16 0.4\nh=0.2 errors: 0.04 0.2\nh=0.1 errors: 0.01 0.1\n",
         3,
         {2, 1}},
        {"RateAfterAnError",
         "h=0.4 error=1.6e-1\nh=0.2 error=4.0e-2 2.00\nh=0.1 error=1.0e-2 2.00\n",
         3,
         {2}},
        {"JsonListsInAList",
         R"({"h": [0.4, 0.2, 0.1], "errors": [[0.16, 0.04, 0.01], [0.4, 0.2, 0.1]]})",
         3,
         {2, 1}},
        {"ErrorLineThatALevelLacks",
         "h=0.8 k=1\nH1=0.8\nL2=0.64\nh=0.4 k=1\nH1=0.4\nL2=0.16\nh=0.2 k=1\nH1=0.2\nL2=0.04\nh=0.1 "
         "k=1\nL2=0.01\n",
         4,
         {1, 2}},
        {"TwoErrorLinesOfOneName",
         "h=0.4 k=1\nL2=0.4\nL2=0.16\nh=0.2 k=1\nL2=0.2\nL2=0.04\nh=0.1 k=1\nL2=0.1\nL2=0.01\n",
         3,
         {1, 2}},
        {"ErrorOfTheInitialGuess",
         "h=0.4 k=1\nL2=1.0\nL2=0.16\nh=0.2 k=1\nL2=1.0\nL2=0.04\nh=0.1 k=1\nL2=1.0\nL2=0.01\n",
         3,
         {2}},
        {"JsonRecords",
         R"({"solver": "demo", "levels": [{"h": 0.1, "error": 4.1e-3}, {"h": 0.05, "error": 1.03e-3}, )"
         R"({"h": 0.025, "error": 2.58e-4}, {"h": 0.0125, "error": 6.4e-5}]})",
         4,
         {2}},
        {"JsonLists",
         "{\n\"n\": [4, 8, 16],\n\"errors\": {\"u\": [0.64, 0.16, 0.04], \"p\": [0.8, 0.4, 0.2]}}",
         3,
         {2, 1}},
        {"PythonRecords",
         "[{'h': 0.4, 'L2': 0.16, 'rate': None}, {'h': 0.2, 'L2': 0.04, 'rate': 2.0}]",
         2,
         {2}}}),
    [](const auto& table) { return table.param.name; });

struct Doubtful {
  std::string name;
  std::string text;
  TableOptions options;
  std::string question;
  std::optional<TableOptions> answer{};
  std::vector<double> orders{};
};

class DoubtfulTable : public ::testing::TestWithParam<Doubtful> {};

TEST_P(DoubtfulTable, GetsAQuestionWhoseAnswerWorks) {
  const Doubtful& table = GetParam();
  EXPECT_THAT(refusal([&] { ladder_in(table.text, table.options); }), HasSubstr(table.question));
  if (!table.answer) return;
  EXPECT_THAT(orders_in(ladder_in(table.text, *table.answer)), are_near(table.orders));
}

INSTANTIATE_TEST_SUITE_P(
    Cases, DoubtfulTable,
    ::testing::ValuesIn(std::vector<Doubtful>{
        {"IndexAsACount",
         level_index,
         {.size = "1", .dimension = 1},
         "--ratio 2",
         {{.size = "1", .dimension = 1, .ratio = 2}},
         {1.15}},
        {"WrongRatio", level_index, {.ratio = 3}, "give --ratio 2", {{.ratio = 2}}, {1.15}},
        {"WrongColumn",
         headless_with_rates,
         {.size = "1", .dimension = 1},
         "--size 2 --dim 1",
         {{.size = "2", .dimension = 1}},
         {2.5, 1.5}},
        {"WrongDimension",
         headings_with_spaces,
         {.dimension = 3},
         "--size 1 --dim 2",
         {{.size = "1", .dimension = 2}},
         {2, 1}},
        {"IndexCalledN",
         "n error rate\n3 8.00e-2 -\n4 4.00e-2 1.00\n5 2.00e-2 1.00\n",
         {},
         "--ratio 2",
         {{.ratio = 2}},
         {1}},
        {"IndexCalledNWithoutRates",
         "n error\n1 8.00e-2\n2 4.00e-2\n3 2.00e-2\n4 1.00e-2\n",
         {},
         "--ratio 2",
         {{.ratio = 2}},
         {1}},
        {"MistypedError",
         "h error order\n0.4 1.60e-1 -\n0.2 4.00e-2 2.00\n0.1 1.00e-3 2.00\n",
         {},
         "line 4 has 2.00 under 'order'",
         {{.ignore_rates = true}},
         {5.32}},
        {"RatesInBrackets",
         "h,error\n0.4,1.60e-1\n0.2,8.00e-2 (1.50)\n0.1,4.00e-2 (1.50)\n",
         {},
         "contradict"},
        {"NamedRates",
         "h=0.4 L2=1.60e-1\nh=0.2 L2=8.00e-2 rate=1.50\nh=0.1 L2=4.00e-2 rate=1.50\n",
         {},
         "contradict"},
        {"NoSizesAndNoRates",
         "3.10e-01 4.20e-02\n1.52e-01 1.08e-02\n7.55e-02 2.72e-03\n",
         {},
         "--ratio 2",
         {{.ratio = 2}},
         {1, 2}},
        {"FinestFirst",
         "error rate\n1.00e-2 -\n4.00e-2 2.00\n1.60e-1 2.00\n",
         {},
         "--ratio 0.5",
         {{.ratio = 0.5}},
         {2}},
        {"IndexBeforeACount",
         "3 4 0.64\n4 8 0.16\n5 16 0.04\n",
         {.dimension = 1},
         "--size",
         {{.size = "2", .dimension = 1}},
         {2}},
        {"SecondSize",
         "4 0.5 0.64\n8 0.25 0.16\n16 0.125 0.04\n",
         {.dimension = 1},
         "--skip 'column 2'",
         {{.dimension = 1, .skip = {"column 2"}}},
         {2}},
        {"ErrorsNamedAsACount",
         "h DG CG\n0.4 0.16 0.4\n0.2 0.04 0.2\n0.1 0.01 0.1\n",
         {},
         "'CG' is named as a time",
         {{.errors = {"DG,CG"}}},
         {2, 1}},
        {"StalledTemperature",
         "h u T\n0.4 0.16 0.412\n0.2 0.04 0.411\n0.1 0.01 0.413\n",
         {},
         "'T' does not shrink"},
        {"StalledError",
         "h u p\n0.4 0.16 0.0317\n0.2 0.04 0.0317\n0.1 0.01 0.0317\n",
         {},
         "'p' does not shrink"},
        {"OnlyASetting", "k=0 h=0.4\nk=0 h=0.2\nk=0 h=0.1\n", {}, "no column looks like an error"},
        {"LevelsInOneLine",
         "results: h=0.4 error=0.16; h=0.2 error=0.04; h=0.1 error=0.01\n",
         {},
         "several values"},
        {"RisingDegree",
         "degree dofs error\n1 25 1e-2\n2 81 1e-3\n3 169 1e-4\n",
         {.dimension = 2},
         "one degree"},
        {"IndexInStepsOfTwo",
         "level error\n2 0.64\n4 0.16\n6 0.04\n",
         {.size = "1", .dimension = 1},
         "--ratio 2",
         {{.ratio = 2}},
         {1}},
        {"IndexCalledNInStepsOfTwo",
         "n error\n2 0.64\n4 0.16\n6 0.04\n",
         {},
         "--ratio 2",
         {{.ratio = 2}},
         {1}},
        {"ErrorsInOneRatio",
         "3.12e-2 4.16e-3\n7.80e-3 2.60e-4\n1.95e-3 1.63e-5\n",
         {},
         "--ratio 2",
         {{.ratio = 2}},
         {2, 4}},
        {"ErrorsNearlyInOneRatio",
         "3.1290e-2 1.6e-3\n1.5610e-2 4.0e-4\n7.8050e-3 1.0e-4\n",
         {},
         "--ratio 2",
         {{.ratio = 2}},
         {1, 2}},
        {"HistoryOfOneRun",
         "timestep error\n1 1e-4\n2 4e-4\n3 9e-4\n",
         {},
         "--size",
         {{.size = "timestep"}},
         {2}},
        {"ValueAfterTheLastLevel",
         "h=0.4\nerror=0.16\nh=0.2\nerror=0.04\nh=0.1\nerror=0.02\nerror=0.01\n",
         {},
         "7: the last level has"},
        {"OnlyRoundOff",
         "h=0.4 div=1e-15\n[0.4]\nh=0.2 div=3e-15\n[0.2]\nh=0.1 div=2e-15\n[0.1]\n",
         {},
         "round-off throughout"},
        {"TooFewDigits", "h error\n0.4 0.0000\n0.2 0.0000\n0.1 0.0000\n", {}, "with an exponent"},
        {"LastLevelIsASentence",
         "n error\n4 0.16\n8 0.04\n16 0.01\n32 solver did not converge\n",
         {},
         "line 5 has the next size"},
        {"LastRecordIsASentence",
         "n=4 error=0.16\nn=8 error=0.04\nn=16 error=0.01\nn=32 out of memory\n",
         {},
         "line 4 has the next size"},
        {"FailedErrorLine",
         "h=0.4 L2=0.16\nH1=0.4\nh=0.2 L2=0.04\nH1=0.2\nh=0.1 L2=0.01\nH1=failed\n",
         {},
         "'failed'"},
        {"FailedLevel",
         "h=0.4 error=0.16\nh=0.2 error=0.04\nh=0.1 error=0.01\nh=0.05 error=failed\n",
         {},
         "'failed'"}}),
    [](const auto& table) { return table.param.name; });

TEST(TableReading, ANumberThatOverflowedItsFieldFails) {
  const Ladder ladder =
      ladder_in("h=0.4 error=0.16\nh=0.2 error=0.04\nh=0.1 error=0.01\nh=0.05 error=*****\n");
  EXPECT_EQ(judge_ladder({}, ladder, "").checks.at(0).verdict, Verdict::fail);
}

// Errors n^-order in the plane, with rates `printed` times the true ones in one of the usual conventions.
std::string table_with_rates(double order, double printed) {
  const auto counts = *rc::gen::element<std::vector<int>>(
      std::vector{4, 8, 16, 32}, std::vector{10, 20, 30, 40, 50}, std::vector{3, 9, 27});
  const std::string convention =
      *rc::gen::element<std::string>("order", "negative", "factor", "per cell", "coarser row");
  const int digits = *rc::gen::inRange(2, 6);
  std::string text = "cells,error,rate\n";
  for (std::size_t i = 0; i < counts.size(); ++i) {
    const std::size_t finer = convention == "coarser row" ? i + 1 : i;
    double rate = printed * order * (convention == "negative" ? -1 : convention == "per cell" ? 0.5 : 1);
    if (convention == "factor" && i > 0) rate = std::pow(1.0 * counts[i] / counts[i - 1], rate);
    text += fmt::format("{},{:.{}e},{}\n", counts[i] * counts[i], std::pow(counts[i], -order), digits,
                        finer == 0 || finer == counts.size() ? "" : fmt::format("{:.{}f}", rate, digits));
  }
  return text;
}

TEST(PrintedRates, AreAcceptedInEachUsualConvention) {
  EXPECT_TRUE(holds([] {
    const double order = *rc::gen::inRange(5, 50) / 10.0;
    return std::abs(orders_in(ladder_in(table_with_rates(order, 1), {.dimension = 2})).at(0) - order) < 0.05;
  }));
}

TEST(PrintedRates, ThatAreNoneOfTheseStopTheVerdict) {
  EXPECT_TRUE(holds([] {
    const std::string text = table_with_rates(*rc::gen::inRange(30, 50) / 10.0, 0.3);
    const std::string answer = refusal([&] { ladder_in(text, {.dimension = 2}); });
    RC_ASSERT(answer.find("contradict") != std::string::npos);
  }));
}

}  // namespace
}  // namespace nsverify::test
