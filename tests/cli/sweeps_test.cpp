// A study with a setting as its axis, and the values that a study names itself.
#include <cmath>
#include <numbers>

#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace nsverify::test {
namespace {

// A shear wave that decays, under a pressure that P2P1 holds.
const std::string decaying_shear =
    "viscosity = 0.1\nend_time = 1\nparameters.A = 1\ndomain.box = [[0, 1], [0, 1]]\n"
    "solution = { velocity = ['A*exp(-nu*pi^2*t)*sin(pi*y)', 0], pressure = 'x - 1/2' }\n";

class Sweeps : public ::testing::Test {
 protected:
  Sweeps() { folder.write("shear.toml", decaying_shear); }

  Exit run(const std::string& arguments) const {
    return run_in_shell(folder, "nsverify run --out out " + arguments);
  }
  std::string file(const std::string& name) const { return content_of(folder / "out" / name); }
  double value(const CsvRow& wanted) const {
    return std::stod(rows_with(parse_csv(file("results.csv")), wanted).back().at("value"));
  }

  const Scratch folder;
  const std::string shear = "--scheme cnle --problem shear.toml ";
};

TEST_F(Sweeps, OfAnySettingGiveOneTableAndAPlotForEachQuantity) {
  for (const auto& [sweep, is_logarithmic] : {std::pair{"--sweep grad-div=0.01,0.1,1,10,1000", true},
                                              {"--sweep grad-div=0,1,100,10000", true},
                                              {"--sweep A=1,2,3,4", false},
                                              {"--sweep dt=0.2,0.1,0.05,0.025", true},
                                              {"--sweep viscosity=1,0.1,0.01", true},
                                              {"--viscosity 1,0.1,0.01", true}}) {
    const Exit exit = run(shear + "--cells 4 --quantities u_l2,energy " + sweep);
    ASSERT_EQ(exit.status, 0) << sweep << exit.err;
    const std::string tables = file("tables.tex");
    EXPECT_EQ(tables.find("\\caption"), tables.rfind("\\caption")) << sweep;
    EXPECT_THAT(file("tables/sweep.tex"), HasSubstr(":sweep}")) << sweep;
    for (const std::string quantity : {"u_l2", "energy"}) {
      const std::string script = file("plots/" + quantity + "-swept.gp");
      EXPECT_EQ(script.find("set logscale x") != std::string::npos, is_logarithmic) << sweep;
    }
  }
}

TEST_F(Sweeps, OfAProblemsParameterReachTheProblem) {
  ASSERT_EQ(run(shear + "--cells 16 --sweep A=1,3 --quantities energy").status, 0);
  const double energy = std::exp(-0.2 * std::numbers::pi * std::numbers::pi) / 4;
  EXPECT_NEAR(value({{"quantity", "energy"}}), 9 * energy, 1e-3);
  EXPECT_THAT(run(shear + "--sweep B=1,3").err,
              AllOf(HasSubstr("unknown parameter"), HasSubstr("viscosity")));
}

// The error of Taylor-Hood elements under a gradient force is in proportion to 1/nu.
TEST_F(Sweeps, CanBeCheckedForRobustness) {
  const auto study = [&](const std::string& scheme) {
    folder.write(
        "s.toml",
        "scheme = '" + scheme +
            "'\nproblem = 'no-flow'\nsteady = true\ncells = 4\n"
            "viscosity = [1, 0.5, 0.25]\n[[check]]\nkind = 'robustness'\nquantity = 'u_h1'\nat_most = 2\n");
    return run("s.toml");
  };
  EXPECT_EQ(study("bece").status, 1);
  EXPECT_NEAR(std::stod(parse_csv(file("checks.csv")).at(0).at("observed")), 4, 0.01);
  EXPECT_EQ(study("bece:grad-div=1000").status, 0);
  EXPECT_THAT(run("s.toml --label cnle=x").err, HasSubstr("names no scheme"));
  folder.write(
      "s.toml",
      "scheme = 'bece'\nproblem = 'no-flow'\n[[check]]\nkind = 'robustness'\nquantity = 'u_h1'\nat_most = 2");
  EXPECT_THAT(run("s.toml").err, HasSubstr("along a sweep"));
}

TEST_F(Sweeps, ARunThatBlowsUpLeavesTheFrameAndTheFigureSaysSo) {
  run("--scheme bdf --scheme cn-ab2 --problem gresho --cells 12 --end-time 1 --dt 0.1,0.05,0.02,0.01 "
      "--quantities energy");
  EXPECT_THAT(file("plots/energy-in-time.dat"),
              AllOf(HasSubstr("bdf, dt = 0.1:"), HasSubstr("cn-ab2, dt = 0.01:")));
  const std::string script = file("plots/energy-in-time.gp");
  EXPECT_THAT(script, HasSubstr("beyond the frame"));
  // Gresho's vortex has the energy 0.084.
  EXPECT_LT(std::stod(script.substr(script.find(':', script.find("set yrange")) + 1)), 1);
}

TEST_F(Sweeps, LabelsNameASchemeInTablesAndLegendsButNotInTheCsvFiles) {
  ASSERT_EQ(
      run(shear + "--scheme bdf:order=2 --cells 4,8,16 --quantities u_h1 --label 'bdf:order=2=B & D = 50%'")
          .status,
      0);
  EXPECT_THAT(file("tables.tex"), AllOf(HasSubstr("B \\& D"), Not(HasSubstr("bdf"))));
  EXPECT_THAT(file("plots/u_h1.dat"), HasSubstr("B & D = 50%"));
  EXPECT_THAT(file("results.csv"), AllOf(HasSubstr("bdf:order=2"), Not(HasSubstr("B & D"))));
}

TEST_F(Sweeps, RelativeErrorsAreOverTheSolutionsOwnNorms) {
  const std::string settings =
      shear + "--cells 4 --dt 0.01 --quantities u_l2,u_h1,u_maxl2,u_linf,p_linf,p_l2l2";
  const double pi = std::numbers::pi;
  const double decay = std::exp(-0.1 * pi * pi);
  const std::map<std::string, double> norms{{"u_l2", decay / std::sqrt(2)},
                                            {"u_h1", pi * decay / std::sqrt(2)},
                                            {"u_maxl2", std::pow(decay, 0.01) / std::sqrt(2)},
                                            {"u_linf", decay},
                                            {"p_linf", 0.5},
                                            {"p_l2l2", 1 / std::sqrt(12)}};
  ASSERT_EQ(run(settings).status, 0);
  std::map<std::string, double> absolute;
  for (const auto& [name, norm] : norms) absolute[name] = value({{"quantity", name}});
  ASSERT_EQ(run(settings + " --relative").status, 0);
  for (const auto& [name, norm] : norms)
    EXPECT_NEAR(absolute[name] / value({{"quantity", name}}), norm, 1e-5) << name;
}

// For u = y^3 the steady solution in Q2 is the interpolant, which errs by h^3/(12 sqrt 3) at most.
TEST_F(Sweeps, TheMaximumNormFindsTheErrorBetweenTheNodes) {
  folder.write("cubic.toml",
               "viscosity = 1\ndomain = { box = [[0, 1], [0, 1]], periodic = ['x'] }\n"
               "solution = { velocity = ['y^3', 0], pressure = 0 }\n");
  ASSERT_EQ(run("--scheme bece --problem cubic.toml --steady --element Q2Q1 --cells 4 --quantities "
                "u_linf,error_pictures")
                .status,
            0);
  EXPECT_NEAR(value({{"quantity", "u_linf"}}) * 64 * 12 * std::sqrt(3), 1, 0.03);
  EXPECT_THAT(file("report.md"), HasSubstr("velocity error"));
}

TEST_F(Sweeps, TheDivergenceHasRatesAndCanBeJudged) {
  const Exit exit =
      run("--scheme cnle --problem crossed-waves --quantities divergence --expect divergence=2");
  EXPECT_EQ(exit.status, 0) << exit.out;
  EXPECT_THAT(file("tables/errors.tex"), HasSubstr("rate"));
}

TEST_F(Sweeps, ProbesProfilesAndMeansAreThoseOfTheExactSolution) {
  const double rate = 0.1 * std::numbers::pi * std::numbers::pi;
  std::string curve = "y,u\n";
  for (const double y : {0.1, 0.35, 0.8})
    curve += fmt::format("{},{}\n", y, std::exp(-rate) * std::sin(std::numbers::pi * y));
  folder.write("study/exact.csv", curve);
  folder.write(
      "study/s.toml",
      "scheme = 'cnle'\nproblem = '../shear.toml'\ncells = [8, 16, 32]\nquantities = 'u_h1'\n"
      "probe = { Middle = 'u_x(0.3, 0.5)', push = 'p(0.75, 0.1)' }\nprofile = { across = 'u_x(0.3, y)' }\n"
      "values = 'mean(Middle)'\nfrom = 0.5\n"
      "[[check]]\nkind = 'reference'\nquantity = 'across'\nfile = 'exact.csv'\ntolerance = 1e-3\n");
  const Exit exit = run("study/s.toml");
  ASSERT_EQ(exit.status, 0) << exit.out << exit.err;
  EXPECT_THAT(file("checks.csv"), HasSubstr("exact.csv"));
  EXPECT_NEAR(value({{"quantity", "Middle"}}), std::exp(-rate), 1e-4);
  EXPECT_NEAR(value({{"quantity", "push"}}), 0.25, 1e-4);
  EXPECT_NEAR(value({{"quantity", "mean(Middle)"}}), (std::exp(-rate / 2) - std::exp(-rate)) / (rate / 2),
              1e-4);
  for (const auto& [option, reason] : {std::pair{"--probe 'a=u_x(2, 0.5)'", "outside the domain"},
                                       {"--probe 'a=u_z(0.5, 0.5)'", "unknown function"},
                                       {"--probe 'energy=p(0.5, 0.5)'", "another name"},
                                       {"--profile 'a=p(x, y)'", "two axes"},
                                       {"--values 'median(energy)'", "as in mean(drag)"},
                                       {"--values 'mean(energy)' --from 2", "the runs end"}})
    EXPECT_THAT(run(shear + option).err, HasSubstr(reason)) << option;
}

}  // namespace
}  // namespace nsverify::test
