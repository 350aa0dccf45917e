#include "problems/source_code.hpp"

#include "problems/blind_spots.hpp"
#include "problems/problem_file.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/files.hpp"
#include "tests/support/property.hpp"

namespace nsverify::test {
namespace {

Formula formula_of(const std::string& text) {
  return {parse_expression(text, {"x", "y", "t", "nu"}), Formula::variables(2)};
}

Problem with_solution(const std::string& velocity, const std::string& pressure) {
  const Scratch folder;
  return load_problem(folder.write(
      "p.toml",
      fmt::format("[domain]\nbox = [[0, 1], [0, 1]]\n[solution]\nvelocity = [{}]\npressure = '{}'\n",
                  velocity, pressure)));
}

TEST(FormulaText, IsInEachLanguagesOwnWords) {
  const Formula formula = formula_of("-3*nu*x^2/(1 + sin(pi*t))");
  EXPECT_EQ(formula_text(formula, Language::python), "-3*nu*x**2/(1 + sin(pi*t))");
  EXPECT_EQ(formula_text(formula, Language::fortran), "-3d0*nu*x**2/(1d0 + sin(pi*t))");
  EXPECT_EQ(formula_text(formula, Language::cpp), "-3.0*nu*std::pow(x, 2)/(1.0 + std::sin(pi*t))");
  EXPECT_EQ(formula_text(formula, Language::latex),
            R"(-\frac{3 \nu x^{2}}{\left(1 + \operatorname{sin}\left(\pi t\right)\right)})");
  EXPECT_EQ(formula_text(formula_of("abs(x)"), Language::fortran), "merge(x, -x, x > 0)");
}

std::string random_formula(int depth) {
  if (depth == 0) return *rc::gen::element<std::string>("x", "y", "t", "nu", "pi", "3", "0.7");
  const std::string shape = *rc::gen::element<std::string>(
      "({} + {})", "({} - {})", "({}*{})", "-{}/(9 + {}^2)", "({} - {})^3", "sin({} - {})",
      "(1 + {}^2)^(-sin({}))", "{}/sqrt(2 + cos({}))", "{}/(-2 - {}^2)^3");
  return fmt::format(fmt::runtime("(" + shape + ")"), random_formula(depth - 1), random_formula(depth - 1));
}

TEST(FormulaText, ReadsBackWithTheSameValue) {
  EXPECT_TRUE(holds([] {
    const std::string text = random_formula(3);
    const Variables at{{"x", 0.3}, {"y", -0.8}, {"t", 1.1}, {"nu", 0.05}};
    const double value = read_number(text, Range::any, at);
    RC_ASSERT(std::abs(read_number(formula_text(formula_of(text), Language::python), Range::any, at) -
                       value) <= 1e-9 * (1 + std::abs(value)));
  }));
}

TEST(SourceCode, HasTheForcingOfAShearFlow) {
  // u = (t y^2, 0) and p = x give f = (y^2 - 2 nu t + 1, 0).
  EXPECT_THAT(
      source_code(with_solution("'t*y^2', '0'", "x"), Language::python),
      HasSubstr("def forcing(x, y, t, nu):\n    return (\n        1 - 2*nu*t + y**2,\n        0,\n    )"));
}

TEST(BlindSpots, AreTheTermsThatVanishAndAVelocityInTheSpace) {
  EXPECT_THAT(blind_spots(with_solution("'t*y^2', '0'", "x"), 1, 1, 2),
              AllOf(HasSubstr("cannot test the convection, which"), HasSubstr("discrete space")));
  EXPECT_THAT(
      blind_spots(with_solution("'sin(y)', 'sin(x)'", "1"), 1, 1, 2),
      AllOf(HasSubstr("the time derivative or the pressure gradient"), Not(HasSubstr("discrete space"))));
  EXPECT_THAT(blind_spots(with_solution("'t*exp(x)*cos(y)', '-t*exp(x)*sin(y)'", "x"), 1, 1, 2),
              HasSubstr("the viscous term"));
  // u.grad u is the gradient of -t^2 cos(x) cos(y).
  EXPECT_THAT(blind_spots(with_solution("'t*sin(y)', 't*sin(x)'", "x"), 1, 1, 2), HasSubstr("is a gradient"));
  EXPECT_EQ(blind_spots(with_solution("'t*y^3', 'x^2'", "x"), 1e-14, 1, 2), "");
}

}  // namespace
}  // namespace nsverify::test
