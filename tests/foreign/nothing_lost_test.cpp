// Each number is judged or listed, and the verdict does not depend on how the numbers are presented.
#include <algorithm>
#include <cmath>

#include "harness/campaign/run_study.hpp"
#include "harness/outside/table_reader/error_table.hpp"
#include "tests/support/dice.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace nsverify::test {
namespace {

using Verdicts = std::map<std::string, Verdict>;
using Measures = std::vector<std::pair<std::string, std::vector<double>>>;

constexpr std::array cells_per_side{8, 16, 32, 64};

std::vector<double> of_order(double order, double scale) {
  std::vector<double> values;
  values.reserve(cells_per_side.size());
  for (const int n : cells_per_side) values.push_back(scale * std::pow(n, -order) * (1 + 0.3 / n));
  return values;
}

Verdicts verdicts_of(const std::string& text, std::string* reading = nullptr) {
  const ErrorTable table = read_error_table(text, "table", {.expect = {"2"}});
  if (reading != nullptr) *reading = join(table.reading, " ");
  Verdicts verdicts;
  for (const Check& check : judge_ladder({}, table.ladder, "").checks)
    verdicts[check.quantity] = check.verdict;
  return verdicts;
}

std::string as_csv(const Measures& columns) {
  Strings lines(cells_per_side.size() + 1);
  for (const auto& [name, values] : columns) {
    const char* comma = lines[0].empty() ? "" : ",";
    lines[0] += comma + name;
    for (std::size_t i = 0; i < values.size(); ++i) lines[i + 1] += fmt::format("{}{:.6g}", comma, values[i]);
  }
  return join(lines, "\n");
}

Measures with_counts(Measures columns) {
  columns.insert(columns.begin(), {"n", {cells_per_side.begin(), cells_per_side.end()}});
  return columns;
}

TEST(LengthOfALog, DoesNotChangeItsVerdicts) {
  Dice dice(1);
  for (int trial = 0; trial < 12; ++trial) {
    const bool spoils_the_last = trial % 2 == 1;
    const bool prints_each_step = trial % 3 != 0;
    const double growth = dice.one_of({0, 1, 2, 3});
    const std::string padding(dice.one_of<std::size_t>({0, 3000}), '.');
    std::string log;
    for (const int n : cells_per_side) {
      log += fmt::format("Running N = {}\n", n);
      const int steps = static_cast<int>(std::pow(n / 8.0, growth)) + 7;
      for (int step = prints_each_step ? 1 : steps; step <= steps; ++step) {
        if (!prints_each_step) log += join(Strings(steps, "solving\n"), "");
        const double error = 0.3 / n / n * step / steps;
        log += fmt::format("step {}\n{} err = {:.6e}\nerr = {:.6e}\n", step, step == steps ? padding : "",
                           spoils_the_last && n == cells_per_side.back() ? 3 * error : error, 2 * error);
      }
    }
    EXPECT_THAT(
        verdicts_of(log),
        ElementsAre(::testing::Pair("err", spoils_the_last ? Not(Verdict::pass)
                                                           : ::testing::Matcher<Verdict>(Verdict::pass)),
                    ::testing::Pair(HasSubstr("err"), Verdict::pass)))
        << trial;
  }
}

// A heat solver with dt = 4 h^2 prints 4,096 steps on its last level.
TEST(LengthOfALog, DoesNotCutItsLastLevel) {
  const auto verdict = [](double last_factor, double decay, bool prints_each_step) {
    std::string log;
    for (const int n : {8, 16, 32, 64, 128}) {
      log += fmt::format("Running N = {}\n", n);
      for (int step = 1, steps = n * n / 4; step <= steps; ++step) {
        const double t = 1.0 * step / steps;
        const double error = 0.3 / n / n * (n == 128 ? last_factor : 1) * t * std::exp(decay * (1 - t));
        log += fmt::format("step {}: t = {:.4f}{}", step, t, prints_each_step ? ", " : "\n");
        if (prints_each_step || step == steps) log += fmt::format("L2 error = {:.6e}\n", error);
      }
    }
    return verdicts_of(log).at("L2 error");
  };
  EXPECT_EQ(verdict(2, 0, true), Verdict::fail);
  EXPECT_EQ(verdict(1, 4, true), Verdict::pass);
  EXPECT_EQ(verdict(1, 0, false), Verdict::pass);
}

TEST(OrderOfColumnsAndUnits, DoNotChangeTheVerdicts) {
  Dice dice(2);
  for (int trial = 0; trial < 60; ++trial) {
    const double length = dice.on_log_scale(1e-4, 1e3);
    Measures columns{{"h", {length / 8, length / 16, length / 32, length / 64}},
                     {"L2 error", of_order(2, dice.on_log_scale(1e-2, 1e6))},
                     {"p", of_order(1, dice.on_log_scale(1e-2, 1e6))},
                     {"total inflow", of_order(0, dice.on_log_scale(1e-2, 1e6))},
                     {"time", of_order(-3, dice.on_log_scale(1e-6, 1))}};
    for (std::size_t i = 1; i < columns.size(); ++i)
      std::swap(columns[i], columns[static_cast<std::size_t>(dice.between(0, static_cast<double>(i + 1)))]);
    EXPECT_EQ(verdicts_of(as_csv(columns)), (Verdicts{{"L2 error", Verdict::pass}, {"p", Verdict::fail}}))
        << as_csv(columns);
  }
}

// A name is judged or asked about whatever its numbers do, or else it is always listed as left out.
TEST(WhatIsLeftOut, DoesNotDependOnWhatConverges) {
  for (const auto& [name, is_left_out] : {std::pair{"p", false},
                                          {"T", false},
                                          {"wall heat", false},
                                          {"CR", false},
                                          {"largest pressure gap", false},
                                          {"mean pressure offset", false},
                                          {"residual error", false},
                                          {"total inflow", true},
                                          {"wall2 drag", true},
                                          {"mesh quality", true}}) {
    for (const double order : {-1.0, 0.0, 0.2, 1.0, 2.0}) {
      for (const double scale : {0.0312, 47.1}) {
        const std::string text =
            as_csv(with_counts({{"L2 error", of_order(2, 1)}, {name, of_order(order, scale)}}));
        std::string reading;
        Verdicts verdicts;
        const std::string question = refusal([&] { verdicts = verdicts_of(text, &reading); });
        EXPECT_EQ(reading.find("Left out: " + in_quotes(name)) != std::string::npos, is_left_out) << text;
        EXPECT_EQ(verdicts.contains(name) || question.find(name) != std::string::npos, !is_left_out) << text;
      }
    }
  }
}

TEST(WhatIsLeftOut, IncludesAnErrorWithoutNumbers) {
  std::string reading;
  verdicts_of("h,L2,H1\n0.4,0.16,\n0.2,0.04,\n0.1,0.01,\n", &reading);
  EXPECT_THAT(reading, HasSubstr("Left out: 'H1' (no numbers)"));
}

class Printing : public ::testing::Test {
 protected:
  Exit run_case(const std::string& program, const std::string& options) const {
    folder.write("case.py", content_of(source_file("tests/cases/programs/" + program)));
    return run_program(folder, "external python3\tcase.py\t{cells}" + options + " --out out");
  }

  // The program prints the file of its level.
  Exit run_files(const std::string& options) const {
    return run_program(
        folder, "external cat\t{cells}.txt --cells 8,16,32,64 --further-runs none --out out " + options);
  }

  std::map<std::string, std::string> written_verdicts() const {
    std::map<std::string, std::string> verdicts;
    for (const CsvRow& row : parse_csv(content_of(folder / "out/checks.csv")))
      verdicts[row.at("quantity")] = row.at("verdict");
    return verdicts;
  }

  void write_levels(const Measures& measures) const {
    for (std::size_t i = 0; i < cells_per_side.size(); ++i) {
      std::string text;
      for (const auto& [name, values] : measures) text += fmt::format("{} = {:.6g}\n", name, values[i]);
      folder.write(fmt::format("{}.txt", cells_per_side[i]), text);
    }
  }

  const Scratch folder;  // NOLINT(*-non-private-member-variables-in-classes)
};

TEST_F(Printing, AndATableAndALogOfTheSameNumbersGiveTheSameVerdicts) {
  Dice dice(3);
  for (int trial = 0; trial < 8; ++trial) {
    const Measures measures{
        {"L2 error", of_order(dice.one_of({0, 1, 1.8, 2, 3}), dice.on_log_scale(1e-2, 1e2))},
        {dice.one_of<const char*>({"p", "theta", "max deviation", "heat flux"}),
         of_order(dice.one_of({1, 2}), 0.7)},
        {dice.one_of<const char*>({"drag", "total inflow"}), of_order(dice.one_of({0, 2}), 5.1)},
        {"alpha", {0.25, 0.25, 0.25, 0.25}}};
    folder.write("table.csv", as_csv(with_counts(measures)));
    const int status = run_program(folder, "rates table.csv --expect 2 --out out").status;
    const auto of_the_table = written_verdicts();
    write_levels(measures);
    std::string log;
    for (const int n : cells_per_side)
      log += fmt::format("N = {}\n", n) + content_of(folder / fmt::format("{}.txt", n));
    folder.write("log", log);
    EXPECT_EQ(run_program(folder, "rates log --expect 2 --out out").status, status) << log;
    EXPECT_EQ(written_verdicts(), of_the_table) << log;
    const Exit exit = run_files("--expect 2");
    EXPECT_EQ(exit.status, status) << trial;
    EXPECT_EQ(written_verdicts(), of_the_table) << trial;
    for (const auto& [name, values] : measures)
      EXPECT_NE(of_the_table.contains(name), exit.err.find(in_quotes(name)) != std::string::npos) << name;
  }
}

TEST_F(Printing, AStallWithoutATellingNameIsInconclusiveUntilTheErrorsAreStated) {
  write_levels({{"L2 error", of_order(2, 1)}, {"pressure gap", of_order(0, 0.03)}});
  EXPECT_EQ(run_files("--expect 2").status, 3);
  EXPECT_EQ(run_files("--expect 2 --errors L2").status, 0);
  EXPECT_EQ(run_files("--expect 2 --errors L2,pressure_gap").status, 1);
  EXPECT_EQ(run_files("--expect H1=1 --errors L2").status, 2);
  folder.write("study.toml",
               "command = 'cat {cells}.txt'\ncells = [8, 16, 32]\nexpect = 2\nerrors = ['L2']\n");
  EXPECT_EQ(run_program(folder, "external study.toml").status, 0);
}

TEST_F(Printing, WhatTheOptionsLeaveOutIsNotMissedByABaseline) {
  const auto statuses = [&](const Measures& measures, const std::string& options) {
    folder.write("table.csv", as_csv(with_counts(measures)));
    write_levels(measures);
    return std::pair(run_program(folder, "rates table.csv --out table-out " + options + "table-old").status,
                     run_files(options + "old").status);
  };
  Measures measures{{"L2", of_order(2, 1)}, {"p", of_order(2, 5)}, {"p error", of_order(2, 3)}};
  write_levels(measures);
  folder.write("table.csv", as_csv(with_counts(measures)));
  ASSERT_EQ(run_program(folder, "rates table.csv --expect 2 --out table-old").status, 0);
  ASSERT_EQ(run_files("--expect 2").status, 0);
  rename(folder / "out", folder / "old");

  measures.back().second = of_order(2, 4);
  EXPECT_EQ(statuses(measures, "--expect 2 --baseline "), std::pair(1, 1));
  EXPECT_EQ(statuses(measures, "--expect 2 --errors L2 --baseline "), std::pair(0, 0));
  EXPECT_EQ(run_program(folder, "rates table.csv --expect 2 --skip p_error --baseline table-old").status, 0);
  measures.pop_back();
  EXPECT_EQ(statuses(measures, "--expect 2 --baseline "), std::pair(1, 1));
}

TEST_F(Printing, OfTwoFieldsInOneFormatTheFirstIsJudgedToo) {
  for (const std::string word : {"", "\ttitles"})
    EXPECT_EQ(run_case("two-fields.py", word + " --cells 8,16,32,64 --expect 2").status, 1) << word;
  for (const char* table : {"field,L2,H1\nu,{0},{0}\np,{1},{1}\n", "L2,H1,field\n{0},{0},u\n{1},{1},p\n",
                            "field;L2\nu;{0}\np;{1}\n", "field,L2,H1\nu,{0},\np,{1},{1}\n"}) {
    for (const int n : cells_per_side)
      folder.write(fmt::format("{}.txt", n), fmt::format(fmt::runtime(table), 1.0 / n, 1.0 / n / n));
    EXPECT_EQ(run_files("--expect 2").status, 1) << table;
    EXPECT_THAT(written_verdicts(),
                ::testing::IsSupersetOf({::testing::Pair("u: L2", "fail"), ::testing::Pair("p: L2", "pass")}))
        << table;
  }
}

TEST_F(Printing, AMeshersChatterIsNoError) {
  const Exit exit = run_case("no-errors.py", " --cells 8,16,32,64 --expect 2");
  EXPECT_THAT(exit.out, AllOf(HasSubstr("no error"), Not(HasSubstr("confirm"))));
}

TEST_F(Printing, AHistoryThatOscillatesIsNotExtrapolated) {
  const std::string options = " --cells 16,32,64 --read history.dat --values ";
  const Exit exit = run_case("shedding.py", options + "Cd");
  EXPECT_EQ(exit.status, 3);
  EXPECT_THAT(exit.out, HasSubstr("has not settled"));
  EXPECT_EQ(run_case("shedding.py", options + "last(Cd)").status, 0);
}

TEST_F(Printing, AHistoryIsDoubtedInALogTooUnlessItSettles) {
  for (const double damping : {0.0, 1.0}) {
    std::string log;
    for (const int n : cells_per_side) {
      log += fmt::format("N = {}\n", n);
      for (int t = 1; t <= 40; ++t)
        log += fmt::format("Cd = {:.9f}\n", 1.4 + 8.0 / n / n + 0.05 * std::exp(-damping * t) * std::sin(t));
    }
    folder.write("log", log);
    EXPECT_EQ(run_program(folder, "rates log --values Cd").status, damping > 0 ? 0 : 3);
  }
}

TEST_F(Printing, ALongLineOrTableIsReadWhole) {
  for (const int n : cells_per_side)
    folder.write(fmt::format("{}.txt", n),
                 fmt::format("L2 = {}\n{} H1 = {}\n", 1.0 / n / n, std::string(70000, '.'), 1.0 / n));
  EXPECT_EQ(run_files("--expect 2").status, 1);
  for (const int n : cells_per_side) {
    std::string text = "A solver\n\ntime,L2\n";
    for (int step = 1; step <= 1100; ++step) text += fmt::format("{},{}\n", step / 8.0, 1.0 / n / n);
    folder.write(fmt::format("{}.txt", n), text);
  }
  EXPECT_EQ(run_files("--expect L2=2").status, 0);
}

TEST_F(Printing, ALevelsFolderHasAPlainPath) {
  create_directory(folder / "work");
  run_in_shell(folder, "cd work; nsverify external 'printenv PWD {cells}' --read none --cells 4 --out ../o");
  EXPECT_EQ(trim(content_of(folder / "o/levels/printenv/cells-4/nsverify-output.txt")),
            weakly_canonical(folder / "o/levels/printenv/cells-4").string());
}

}  // namespace
}  // namespace nsverify::test
