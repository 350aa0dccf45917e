// Formulas as other languages print them, and what a problem derives from them.
#include <cmath>
#include <numbers>

#include "formulas/formula_text.hpp"
#include "formulas/tape.hpp"
#include "problems/problem_file.hpp"
#include "problems/validation.hpp"
#include "tests/support/expect.hpp"

namespace nsverify::test {
namespace {

Formula pasted(const std::string& text) {
  return {parse_expression(text, {"x", "y", "t", "nu"}), Formula::variables(2)};
}

double value_at(const std::string& text, double x, double y = 0.5) {
  return Tape({pasted(text)}, 0.25).at({x, y}, 2)[0];
}

TEST(PastedFormulas, OfEachLanguageAreOneFunction) {
  const double expected = 1.5 * std::sin(std::numbers::pi * 0.3) * 0.25 * std::exp(-0.25 * 2);
  for (const auto* text : {"1.5*std::sin(M_PI*x[0])*std::pow(x[1], 2)*std::exp(-nu*t);",
                           "1.5f * sin(dealii::numbers::PI * p[0]) * pow(p[1],2.0) * exp(-nu*t)",
                           "1.5*np.sin(np.pi*x[0])*np.power(y, 2)*np.e**(-nu*t)",
                           "sp.Rational(3, 2)*sp.sin(sp.pi*x)*y**2*math.exp(-nu*t)",
                           "1.5.*sin(pi.*x).*y.^2./exp(nu*t)", "15.d-1*DSIN(PI*x)*y**2*dexp(-nu*t*1.0_dp)",
                           "15*^-1 Sin[Pi x] y^2 E^(-\\[Nu] t)", "(3*Sin[Pi*x]*Power[y, 2])/(2*Exp[nu*t])",
                           "1.5\u00B7sin(\u03C0\u00B7x)\u00B7y\u00B2\u00B7exp(\u2212\u03BD\u00B7t)"})
    EXPECT_NEAR(value_at(text, 0.3), expected, 1e-15) << text;
  EXPECT_NEAR(value_at("ArcTan[x, y]", 0), std::numbers::pi / 2, 1e-15);
  EXPECT_NEAR(value_at("np.arctan2(x, y)", 0), 0, 1e-15);
}

TEST(PastedFormulas, ChooseTheSameBranchAlsoAtTheBorder) {
  for (const auto* text :
       {"if(x <= 0.5, 3, 7)", "x <= 0.5 ? 3 : 7", "3 if x <= 0.5 else 7", "np.where(x > 0.5, 7, 3)",
        "If[0.5 >= x, 3, 7]", "merge(3.d0, 7.d0, x .le. 0.5)", "(x<=0.5).*3 + (x>0.5).*7",
        "if(x > 0.5 && y < 1, 7, 3)", "np.where((x < 0) | (x \u2264 0.5), 3, 7)"}) {
    EXPECT_EQ(value_at(text, 0.4), 3) << text;
    EXPECT_EQ(value_at(text, 0.5), 3) << text;
    EXPECT_EQ(value_at(text, 0.6), 7) << text;
  }
}

TEST(PastedFormulas, ThatCouldMeanTwoThingsAreRefused) {
  for (const auto& [text, cause] : {std::pair{"x[2]", "x[0] is x"},
                                    {"2 x", "write products"},
                                    {"0 < x < 1", "join two"},
                                    {"Log[2, x]", "1 argument"},
                                    {"0.000_001", "expected an operator"},
                                    {"diff(x, nu)", "diff takes"},
                                    {"besselj(x, y)", "whole number"},
                                    {"besselj(0.5, y)", "whole number"},
                                    {"if(x, 1, 2)", "expected '<'"}})
    EXPECT_THAT(refusal([&, text = text] { pasted(text); }), HasSubstr(cause)) << text;
}

// The functions' standard tabulated values.
TEST(SpecialFunctions, HaveTheirTabulatedValues) {
  for (const auto& [text, value] : {std::pair{"erf(x)", 0.8427007929},
                                    {"erfc(x)", 0.1572992071},
                                    {"besselj(0, x)", 0.7651976866},
                                    {"scipy.special.j1(-x)", -0.4400505857},
                                    {"BesselY[0, x]", 0.0882569642},
                                    {"std::cyl_bessel_i(1, x)", 0.5651591040},
                                    {"kv(0, x)", 0.4210244382},
                                    {"bessel_jn(-1, x)", -0.4400505857}})
    EXPECT_NEAR(value_at(text, 1), value, 1e-10) << text;
}

TEST(SpecialFunctions, SolveTheirEquations) {
  for (const auto& [name, sign] :
       {std::pair{"besselj", 1}, {"bessely", 1}, {"besseli", -1}, {"besselk", -1}}) {
    for (const int n : {0, 1, 3}) {
      const std::string equation = fmt::format(
          "x^2*diff({0}({1}, x), x, 2) + x*D({0}({1}, x), x) + ({2}*x^2 - {1}^2)*{0}({1}, x)", name, n, sign);
      EXPECT_NEAR(value_at(equation, 1.7), 0, 1e-12) << equation;
    }
  }
  EXPECT_NEAR(value_at("diff(erf(x), x)", 0), 2 / std::sqrt(std::numbers::pi), 1e-15);
  EXPECT_NEAR(value_at("diff(erfc(x/sqrt(4*nu*t)), t) - nu*diff(erfc(x/sqrt(4*nu*t)), x, x)", 0.7), 0, 1e-15);
  EXPECT_EQ(formula_text(pasted("diff(besselj(0, x), x)"), Language::python), "-jv(1, x)");
}

TEST(Potentials, GiveTheirCurl) {
  const auto velocity = [](const std::string& text) {
    return Tape(parse_problem(text, "p.toml").initial_velocity, 1).at({2, 3, 5}, 0);
  };
  const std::string plane = "domain.box = [[0, 1], [0, 1]]\nsolution.pressure = 0\n";
  const std::string space = "domain.box = [[0, 1], [0, 1], [0, 1]]\nsolution.pressure = 0\n";
  EXPECT_THAT(velocity(plane + "solution.stream_function = 'x*y^2'"), ElementsAre(12, -9));
  EXPECT_THAT(velocity(space + "solution.potential = ['y*z^2', 'x^2', 'x*y']"), ElementsAre(2, 27, -21));
  EXPECT_THAT(refusal([&] { velocity(space + "solution.stream_function = 'x'"); }), HasSubstr("'potential'"));
  EXPECT_THAT(
      refusal([&] { velocity(plane + "solution.stream_function = 'x'\nsolution.velocity = [0, 0]"); }),
      HasSubstr("not both"));
}

}  // namespace
}  // namespace nsverify::test
