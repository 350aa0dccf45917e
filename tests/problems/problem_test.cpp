#include <cmath>

#include "problems/fields/analytic_field.hpp"
#include "problems/problem_file.hpp"
#include "problems/validation.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/files.hpp"

namespace nsverify::test {
namespace {

const std::string square = "[domain]\nbox = [[0, 1], [0, 1]]\n";
const std::string at_rest = square + "[initial]\nvelocity = [0, 0]\n";

std::string solution(const std::string& velocity, const std::string& pressure = "0") {
  return fmt::format("[solution]\nvelocity = [{}]\npressure = '{}'\n", velocity, pressure);
}

std::string walls(const Strings& sides) {
  std::string text;
  for (const auto& side : sides) text += fmt::format("[boundary.{}]\ntype = 'no-slip'\n", side);
  return text;
}

std::string file_refusal(const std::string& text) {
  return refusal([&] { validate(parse_problem(text, "p.toml"), 0.1, 1); });
}

Formula formula(const std::string& text) {
  return {parse_expression(text, {"x", "y", "z", "t", "nu"}), Formula::variables(3)};
}

TEST(DerivedForcing, VanishesForSolutionsOfTheUnforcedEquations) {
  for (const auto* name : {"kovasznay", "ethier-steinman", "taylor-green"}) {
    const Scales scales = scales_of(load_problem(name), 0.025, 1);
    EXPECT_GT(scales.velocity, 1) << name;
    EXPECT_LT(scales.forcing, 1e-12) << name;
  }
}

TEST(DerivedForcing, HasEveryTermWithItsSign) {
  const Problem problem = parse_problem(square + solution("'t*y^2', 'x'", "x*y"), "p.toml");
  const double x = 0.3;
  const double y = 0.7;
  const double t = 2;
  const double nu = 0.05;
  const auto f = Tape(problem.forcing, nu).at({x, y}, t);
  EXPECT_NEAR(f[0], y * y + x * 2 * t * y - nu * 2 * t + y, 1e-14);
  EXPECT_NEAR(f[1], t * y * y + x, 1e-14);
}

const Strings formulas{"exp(-t) * cos(2*pi*(y - t)) + nu",
                       "(x - t)^3 * sin(z + t^2) / (1 + t)",
                       "tanh(x - t) - (y - x)^5 / (2 - z)^3",
                       "if(x < 0.5, sqrt(y), -1/z) * abs(y - x) * t",
                       "atan2(y, x - 2) + 2^-x*3 + min(x, t) - max(y, 0.1)^1.5",
                       "asin(x) + acos(y) + atan(z) + sinh(t) + cosh(x) + tan(y) + log(z)",
                       "1.25e-3 * x + 007 + 0.5"};

TEST(Formulas, EvaluateAsWrittenAndHaveTheDerivativesOfDifferenceQuotients) {
  for (const auto& text : formulas) {
    const auto direct = [&](double x) {
      return read_number(text, Range::any, {{"x", x}, {"y", 0.6}, {"z", 0.8}, {"t", 0.4}, {"nu", 0.01}});
    };
    const auto values = Tape(with_gradient({formula(text)}, 1), 0.01).at({0.3, 0.6, 0.8}, 0.4);
    EXPECT_NEAR(values[0], direct(0.3), 1e-14) << text;
    EXPECT_NEAR(values[1], (direct(0.3 + 1e-6) - direct(0.3 - 1e-6)) / 2e-6, 1e-8) << text;
  }
}

TEST(Formulas, ThatSeparateAreTheSumOfTheirModes) {
  std::vector<double> points(3 * 700);
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = 0.5 + 0.4 * std::sin(i);
  const TimeLevels levels{{0.4, 2}, {0.9, -1}};
  Strings inseparable;
  for (const auto& text : formulas) {
    const AnalyticField field({formula(text)}, 0.01);
    if (!field.separable()) {
      inseparable.push_back(text);
      continue;
    }
    std::vector<double> rest(700);
    std::vector<double> mode(700);
    field.at(levels)(points, rest);
    for (std::size_t k = 0; k < field.shapes().size(); ++k) {
      field.shapes()[k](points, mode);
      for (std::size_t i = 0; i < rest.size(); ++i) rest[i] -= field.amplitudes(levels)[k] * mode[i];
    }
    for (const double value : rest) ASSERT_NEAR(value, 0, 1e-13) << text;
  }
  EXPECT_THAT(inseparable, ElementsAre(formulas[2], formulas[4]));
}

TEST(ProblemFiles, AllThatAreShippedAreValid) {
  Strings sources = names_of(builtin_problems());
  for (const auto* name : {"examples/channel.toml", "examples/stirred-box.toml"})
    sources.push_back(source_file(name));
  for (const auto* name : {"travelling-wave", "helical-wave", "taylor-green"})
    sources.push_back(name + std::string(":boundary=periodic"));
  for (const auto& source : sources)
    EXPECT_EQ(refusal([&] { validate(load_problem(source), 0.1, 1); }), "(accepted)");
}

TEST(ProblemFiles, ParametersMayUseEachOtherAndBeOverridden) {
  const std::string text = "[parameters]\nb = '2*a + A'\na = 1\nA = 10\n" + square + solution("'b*y', 0");
  EXPECT_EQ(Tape(parse_problem(text, "p.toml").initial_velocity, 1).at({0, 1}, 0)[0], 12);
  const Problem changed = parse_problem(text, "p.toml", {{"a", "3"}});
  EXPECT_EQ(Tape(changed.initial_velocity, 1).at({0, 1}, 0)[0], 16);
  EXPECT_EQ(changed.facts.label, "p:a=3");
}

TEST(ProblemFiles, MistakesAreNamedWithTheirPlace) {
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {square + solution("'x', 'y'"),
       "p.toml:4:12: velocity: the velocity is not divergence-free: div u = 2 at x"},
      {square + solution("'sin(y', 0"), "p.toml:4:13: velocity: in the formula 'sin(y', column 6"},
      {square + solution("'z', 0"), "unknown name 'z'"},
      {square + solution("0"), "list of 2 formulas"},
      {square + solution("'log(y - 0.5)', 0"), "not a finite number at x"},
      {square + solution("'1/(y - y)', 0"), "divides by zero"},
      {square + "periodic = ['y']\n" + solution("'y', 0"), "not periodic in y: it jumps by 1"},
      {square + solution("'y', 0") + walls({"top"}), "does not meet this condition"},
      {square + solution("'y', 0") + walls({"rigth"}), "Did you mean 'right'"},
      {"[parameters]\na = 'b'\nb = 'a'\n" + square + solution("0, 0"), "defined through itself"},
      {"[parameters]\nnu = 1\n" + square + solution("0, 0"), "nu is the viscosity"},
      {"viscosty = 1\n" + square + solution("0, 0"), "Did you mean 'viscosity'"},
      {"[domain]\nbox = [[0, 1], [1, 0]]\n" + solution("0, 0"), "upper end"},
      {square, "needs a [solution] or an [initial]"},
      {at_rest + walls({"left", "right", "top"}), "'bottom' has no condition"},
      {at_rest + walls({"right", "top", "bottom"}) + "[boundary.left]\ntype = 'velocity'\nvelocity = [1, 0]",
       "net inflow of 1"}};
  for (const auto& [text, message] : mistakes) EXPECT_THAT(file_refusal(text), HasSubstr(message));
}

TEST(ProblemFiles, FormulasThatWouldExplodeAreRefused) {
  EXPECT_THAT(file_refusal(square + solution("'9^9^9^9', 0")), HasSubstr("not a finite"));
  EXPECT_THAT(file_refusal(square + solution("'((2*y)^999)^999', 0")), HasSubstr("exponent above"));
  std::string doubling = "[parameters]\na0 = 'y'\n";
  for (int i = 1; i < 60; ++i) doubling += fmt::format("a{0} = 'sin(a{1}) * cos(a{1})'\n", i, i - 1);
  EXPECT_THAT(file_refusal(doubling + square + solution("'a59', 0")),
              HasSubstr("derivatives would have more"));
}

}  // namespace
}  // namespace nsverify::test
