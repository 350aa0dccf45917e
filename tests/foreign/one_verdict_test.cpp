// The same numbers get the same verdict from `run`, `external` and `rates`.
#include <cmath>

#include "tests/support/dice.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/model_engine.hpp"
#include "tests/support/program.hpp"

namespace nsverify::test {
namespace {

using Errors = std::vector<double>;

// Of OpenFOAM's icoFoam on the Taylor-Green vortex. With `backward` it is of first order in time.
const Errors ico_backward{0.1648794882, 0.053328981335, 0.021672217159, 0.010068880489};
const Errors ico_on_one_mesh{0.12186554778, 0.07604906711, 0.051219628407, 0.038338855399, 0.03147222536};

// Each level has twice the cells or the steps of the one before.
class ThreeWays {
 public:
  ThreeWays(Errors errors, double order, bool is_in_time = false)
      : errors_(std::move(errors)), order_(order), is_in_time_(is_in_time) {
    std::string table = "h,dt,L2 error\n";
    for (std::size_t level = 0; level < errors_.size(); ++level) {
      const int count = 8 << level;
      counts_.push_back(std::to_string(count));
      table += fmt::format("{},{},{}\n", is_in_time_ ? 1.0 / 16 : 1.0 / count, 1.0 / count, errors_[level]);
      folder_.write(counts_.back(), fmt::format("L2 error = {}\n", errors_[level]));
    }
    folder_.write("table.csv", table);
    folder_.write("solver", "cat $1\n");
  }

  Exit rates() const { return run_program(folder_, fmt::format("rates table.csv --expect {}", order_)); }

  // The program refuses any further level.
  Exit external(const std::string& options = "") const {
    const std::string ladder = is_in_time_ ? "{steps} --cells 16 --dt 1/" + join(counts_, ",1/")
                                           : "{cells} --cells " + join(counts_, ",");
    return run_program(folder_,
                       fmt::format("external sh\tsolver\t{} --expect {}{}", ladder, order_, options));
  }

  int run() const {
    const ModelEngine engine(
        [&](const RunSettings& level) { return errors_.at(std::ilogb(level.cells / 8)); });
    const Study study = study_of(fmt::format("cells = [{}]\nexpect = 'u_l2={}'", join(counts_, ","), order_));
    return exit_status(overall_verdict(outcome_of(study, engine, {.further_runs = 0})));
  }

 private:
  Errors errors_;
  double order_;
  bool is_in_time_;
  Strings counts_;
  Scratch folder_;
};

TEST(OneVerdict, ComesOfRandomErrorsByAnyWay) {
  Dice dice(24);
  std::map<int, int> statuses;
  for (int trial = 0; trial < 20; ++trial) {
    Errors errors{dice.on_log_scale(0.1, 10)};
    double rate = dice.one_of({1, 1.5, 2, 2, 3}) + dice.between(-0.5, 0.5);
    const double drift = dice.one_of({-0.3, 0, 0, 0.2, 0.7});
    for (int level = dice.one_of<int>({3, 4}); level > 1; --level, rate += drift)
      errors.push_back(errors.back() * std::exp2(-rate));
    const ThreeWays ways(errors, 2);
    const Exit table = ways.rates();
    EXPECT_EQ(ways.external().status, table.status) << table.out;
    EXPECT_EQ(ways.run(), table.status) << table.out;
    ++statuses[table.status];
  }
  EXPECT_THAT(statuses, ElementsAre(::testing::Key(0), ::testing::Key(1), ::testing::Key(3)));
}

TEST(OneVerdict, AFailStandsWhereNoFurtherLevelCanBeHad) {
  const ThreeWays ways(ico_backward, 2);
  EXPECT_EQ(ways.rates().status, 1);
  EXPECT_EQ(ways.external().status, 1);
  EXPECT_EQ(ways.external(" --further-runs none").status, 1);
  EXPECT_EQ(ways.run(), 1);
}

TEST(OneVerdict, RatesThatRunAwayUpwardsAreInconclusive) {
  const ThreeWays ways({0.12972244126, 0.028532121161, 0.0024211000587, 0.00019082645297}, 2);
  EXPECT_EQ(ways.rates().status, 3);
  EXPECT_EQ(ways.external().status, 3);
  EXPECT_EQ(ways.run(), 3);
}

TEST(PrintedErrors, OnAFixedMeshAreJudgedOnDifferences) {
  const ThreeWays ways(ico_on_one_mesh, 1, true);
  for (const Exit& exit : {ways.rates(), ways.external()}) EXPECT_EQ(exit.status, 0) << exit.out << exit.err;
  EXPECT_NE(ThreeWays(ico_on_one_mesh, 2, true).rates().status, 0);
}

// The differences of sqrt(F^2 + dt^2) are of second order once dt is under F.
TEST(PrintedErrors, OfFirstOrderNeverPassForSecondOverAFloorAtAnyAngle) {
  Dice dice(5);
  for (int trial = 0; trial < 60; ++trial) {
    const double floor = dice.on_log_scale(0.01, 10);
    const double cosine = dice.one_of({0, 0, 1, dice.between(0, 1)});
    Errors errors;
    for (int level = 0, levels = dice.one_of<int>({4, 5, 6}); level < levels; ++level) {
      const double dt = std::exp2(-level);
      errors.push_back(1e-2 * std::sqrt(floor * floor + 2 * cosine * floor * dt + dt * dt));
    }
    const Exit exit = ThreeWays(errors, 2, true).rates();
    EXPECT_THAT(exit.status, ::testing::AnyOf(1, 3)) << exit.out << exit.err;
  }
}

TEST(PrintedErrors, FarAboveTheOrderPassOnlyIfTheyFallTowardsIt) {
  const Exit falling = ThreeWays({3.0e-05, 2.55e-07, 3.35e-09}, 4).rates();
  EXPECT_EQ(falling.status, 0) << falling.out;
  EXPECT_EQ(ThreeWays({2.0e+38, 2.1e+25, 1.9e+12, 2.0e-01}, 2).rates().status, 3);
  EXPECT_EQ(ThreeWays({1.0e-15, 2.0e-14, 4.0e-13, 8.0e-12}, 2).rates().status, 3);
}

TEST(AProgram, ThatIgnoresItsSizeHasNotConverged) {
  const Scratch folder;
  folder.write("solver", "echo drag = 1.2345678\n");
  const Exit exit = run_program(folder, "external sh\tsolver\t{cells} --cells 8,16,32,64 --values drag");
  EXPECT_EQ(exit.status, 3);
  EXPECT_THAT(exit.out,
              AllOf(HasSubstr("check that the program uses the size"), Not(HasSubstr("round-off"))));
}

TEST(AProgram, ThatStopsPrintingAnErrorFailsAgainstItsBaseline) {
  const Scratch folder;
  const std::string command = "external sh\tsolver\t{cells} --cells 1,10,100 --expect 2 --out ";
  const std::string velocity = "echo \"u error = 1e-$((${#1} * 2))\"\n";
  folder.write("solver", velocity + "echo \"p error = 2e-$((${#1} * 2))\"\n");
  ASSERT_EQ(run_program(folder, command + "old").status, 0);
  EXPECT_EQ(run_program(folder, command + "same --baseline old").status, 0);
  folder.write("solver", velocity);
  const Exit exit = run_program(folder, command + "new --baseline old");
  EXPECT_EQ(exit.status, 1);
  EXPECT_THAT(exit.out, HasSubstr("p error"));
}

TEST(AProgram, HasItsTableShownBeforeFurtherRunsWhichCanBeTurnedOff) {
  const std::string command = "external sh\tsolver\t{cells} --cells 4,8,16 --expect 2 --jobs 1";
  const auto calls_with = [&](const std::string& options, bool shows_table_first) {
    const Scratch folder;
    folder.write("solver", "echo $1 >>calls; awk \"BEGIN { print \\\"error =\\\", 1 / $1 }\"\n");
    const Exit exit = run_program(folder, command + options);
    EXPECT_EQ(exit.status, 1) << exit.err;
    EXPECT_EQ(exit.err.find("6.250e-02") != std::string::npos, shows_table_first) << exit.err;
    return split_list(trim(content_of(folder / "calls")), "\n").size();
  };
  EXPECT_EQ(calls_with("", true), 4);
  EXPECT_EQ(calls_with(" --further-runs none", false), 3);
  EXPECT_EQ(calls_with(" --further-runs 0.01", true), 3);
  EXPECT_THAT(run_program(Scratch(), command + " --further-runs many").err, HasSubstr("none or a factor"));
}

}  // namespace
}  // namespace nsverify::test
