// A derived forcing has the value of its equation, however its formulas are written.
#include <cmath>

#include "formulas/derivation_check.hpp"
#include "formulas/equations.hpp"
#include "harness/support/expression_parser.hpp"
#include "problems/fields/analytic_field.hpp"
#include "problems/forcing_check.hpp"
#include "problems/problem_file.hpp"
#include "problems/source_code.hpp"
#include "problems/validation.hpp"
#include "tests/support/dice.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace nsverify::test {
namespace {

std::string printed(const std::string& equation, const Strings& solutions, std::size_t component = 0) {
  return formula_text(manufacture({{equation}, solutions}).functions[0].components.at(component),
                      Language::python);
}

double printed_value(const std::string& equation, const std::string& solution, const Variables& at) {
  return evaluate(parse_printed(printed(equation, {solution})), at);
}

std::string heading_of(const EquationSystem& system) {
  return join(manufacture(system).comments, "\n");
}

Formula in_the_plane(const std::string& text) {
  return {parse_expression(text, {"x", "y", "t", "nu"}), Formula::variables(2)};
}

Problem case_problem(const std::string& name) {
  return load_problem(source_file("tests/cases/runs/" + name).string());
}

TEST(LongDecimals, StayInsideTheirBrackets) {
  EXPECT_EQ(printed("u*diff(u,x)", {"u=(x-0.3333333333333333)^11"}), "-11*(0.3333333333333333 - x)**21");
}

TEST(ExtremeFactors, LeaveTheValueOfTheFormula) {
  const double s = 0.9 - 0.3333333333333333;
  for (const auto& [solution, x, slope] :
       {std::tuple{"u=(x-0.3333333333333333)^-30", 0.9, -30 * std::pow(s, -31)},
        {"u=sqrt(x*(x-0.3333333333333333)^42)", 0.9, std::pow(s, 20) * (21 * 0.9 + s / 2) / std::sqrt(0.9)},
        {"u=(x/1e-9)^40", 2e-9, 40e9 * std::pow(2, 39)},
        {"u=(x/1e9 - 1)^50", 3e9, 50e-9 * std::pow(2, 49)},
        {"u=(1 + 1e-20*x)^30", 1.0, 30e-20},
        {"u=(x - 0.001)^200", 1.001, 200.0}})
    EXPECT_NEAR(printed_value("diff(u,x)", solution, {{"x", x}}) / slope, 1, 1e-12) << solution;
}

TEST(ExtremeFactors, LeaveTheModesOfAField) {
  const AnalyticField field({in_the_plane("x*(t - 0.3333333333333333)^25")}, 1);
  ASSERT_EQ(field.shapes().size(), 1);
  std::array<double, 1> shape{};
  field.shapes()[0](std::array{3.0, 0.0, 0.0}, shape);
  EXPECT_NEAR(field.amplitudes({{1.3333333333333333}})[0] * shape[0], 3, 1e-12);
}

TEST(Modes, DividedOrMultipliedHaveOneForcing) {
  const auto forcing = [](const std::string& name) {
    const Problem problem = case_problem(name);
    validate(problem, 0.1, 0.25);
    return Tape(problem.forcing, 0.1).at({0.3, 0.6}, 0.2);
  };
  EXPECT_THAT(forcing("modes-divided.toml"),
              ::testing::Pointwise(::testing::DoubleNear(1e-12), forcing("modes-multiplied.toml")));
  EXPECT_EQ(refusal([&] { forcing("modes-refused.toml"); }), "(accepted)");
}

TEST(PowerWithAParameter, HasItsSlopeWhereItsBaseVanishes) {
  EXPECT_EQ(printed_value("diff(u,x)", "u=x^a", {{"x", 0}, {"a", 2}}), 0);
  EXPECT_EQ(printed_value("diff(u,x,2)", "u=(0.5 - x)^a", {{"x", 0.5}, {"a", 2}}), 2);
  EXPECT_EQ(printed_value("diff(u,x)", "u=sin(x)^pi", {{"x", 0}}), 0);
  EXPECT_NEAR(printed_value("diff(u,x)", "u=x^x", {{"x", 2}}), 4 * (1 + std::log(2)), 1e-14);
}

// u = sum of (x - a)^n / k, whose convection u u_x has a closed form.
TEST(WayOfWriting, DoesNotChangeTheForcing) {
  Dice dice(24);
  for (int trial = 0; trial < 60; ++trial) {
    const double unit = dice.one_of({1, 1, 1e-7, 1e6});
    const double x = unit * dice.between(1.2, 2);
    double u = 0;
    double slope = 0;
    Strings terms;
    for (int count = dice.one_of<int>({1, 2, 12}); count > 0; --count) {
      const double a = dice.between(0, 1);
      const double k = dice.between(1, 20);
      const int n = dice.one_of<int>({1, 2, 5, 11, 30});
      u += std::pow(x / unit - a, n) / k;
      slope += n * std::pow(x / unit - a, n - 1) / (k * unit);
      const char* form =
          dice.one_of<const char*>({"(x/{0} - {1})^{2}/{3}", "{4}*pow((x - {1}*{0})/{0}, {2})",
                                    "(-1)^{2}*({1} - x/{0})**{2}/{3}", "1/({3}*(x/{0} - {1})^-{2})",
                                    "exp({2}*log(x/{0} - {1}))/{3}", "sqrt((x/{0} - {1})^(2*{2})/{3}^2)"});
      terms.push_back(fmt::format(fmt::runtime(form), unit, a, n, k, 1 / k));
    }
    const std::string text = join(terms, " + ");
    const Formula formula = in_the_plane(text);
    EXPECT_NEAR(Tape({formula * formula.derivative(0)}, 1).at({x}, 0)[0] / (u * slope), 1, 1e-11) << text;
    EXPECT_NEAR(printed_value("u*diff(u,x)", "u=" + text, {{"x", x}}) / (u * slope), 1, 1e-11) << text;
  }
}

TEST(NumericalCheck, RefusesAForcingThatLostATerm) {
  Problem problem = case_problem("modes-multiplied.toml");
  const Formula lost = in_the_plane("1e-5") * momentum_terms(*problem.solution, {}).convection[1];
  problem.forcing[1] = Formula((problem.forcing[1] - lost).symbolic(), problem.forcing[1].typed());
  const auto names_it = AllOf(HasSubstr("component 2 of"), HasSubstr("fails its numerical check"));
  EXPECT_THAT(refusal([&] { validate(problem, 0.1, 0.25); }), names_it);
  EXPECT_THAT(refusal([&] { source_code(problem, Language::cpp); }), names_it);
}

TEST(NumericalCheck, KnowsTheDerivativesOfEveryFunction) {
  Strings calls{"atan2(a, y - x)", "besselj(1, a)", "bessely(0, a)", "besseli(2, a)", "besselk(1, a)", "a^y",
                "min(a, y)^4",     "max(a, y)^4",   "acosh(1 + a)"};
  for (const auto& function : math_functions()) {
    if (function.name != "acosh") calls.push_back(fmt::format("x^3*{}(a)", function.name));
  }
  for (std::string call : calls) {
    call.replace(call.find_first_of('a', call == "a^y" ? 0 : call.find('(')), 1, "(x*y/2 + x^2/3)");
    const Formula derived = in_the_plane("diff(" + call + ", x, x, y)");
    const Formula wrong((derived * in_the_plane("1.00001")).symbolic(), derived.typed());
    const SamplePoints points{{{"x", 0.7}, {"y", 0.9}}, {{"x", 0.9}, {"y", 0.2}}};
    EXPECT_TRUE(check_printed({derived}, points, "f")) << call;
    EXPECT_THAT(refusal([&] { check_printed({wrong}, points, "f"); }), HasSubstr("numerical check")) << call;
  }
}

TEST(NumericalCheck, AcceptsLayersKinksPolesAndOddUnits) {
  for (const char* solution :
       {"tanh((x - 0.5)/1e-6)*y", "1/(1 + exp((x - y)/1e-3))", "(exp(x/0.005) - 1)/(exp(1/0.005) - 1)",
        "exp(-1e4*((x - t)^2 + y^2))", "abs(x - 0.5)^3*max(y, t)", "(x^2 + y^2)^(1/3)*sin(2/3*atan2(y, x))",
        "log(x*y)/(x - y)", "1e-30*sin(1e9*x)*cos(1e-9*y)", "101325 + 1e-6*sin(x + 1e6)", "sqrt(x - 10)*y",
        "(x > 0.5)*sqrt(x - 0.5)", "sin(x)^2 + cos(x)^2 + y", "erfc(x/sqrt(4e-6*t))"}) {
    const EquationSystem system{{"diff(u,t) + u*diff(u,x) - laplace(u)"}, {std::string("u=") + solution}};
    EXPECT_THAT(heading_of(system), Not(HasSubstr("could not be checked"))) << solution;
  }
  EXPECT_THAT(heading_of({{"diff(u,x)"}, {"u=sqrt(x - 1e6)"}}), HasSubstr("forcing could not be checked"));
}

TEST(NamesLikeCoordinates, AreAskedAbout) {
  const Strings heat{"diff(c,t) - laplace(c)"};
  for (const auto& [name, solution] : {std::pair{"r", "c=exp(-t)*cos(2*r)*sin(z)"},
                                       {"r", "c=(1 - r^2)*sin(x - t)"},
                                       {"X", "c=exp(-t)*sin(X)*cos(y)"},
                                       {"time", "c=exp(-time)*sin(x)"},
                                       {"x1", "c=t*sin(x1)"},
                                       {"theta", "c=t*z*sin(theta)"}}) {
    EXPECT_THAT(refusal([&, c = solution] {
                  manufacture({heat, {c}});
                }),
                HasSubstr(fmt::format("is {} a coordinate?", name)));
    EXPECT_THAT(manufacture({heat, {solution}, 0, {name}}).parameters, ElementsAre(name));
  }
  EXPECT_EQ(printed("laplace(c)", {"c=r^2*z", "r=sqrt(x^2 + y^2)"}), "4*z");
  EXPECT_THAT(heading_of({heat, {"c=exp(r*t)*sin(pi*x/X)"}}),
              AllOf(HasSubstr("r is a constant"), HasSubstr("X is a constant")));
  EXPECT_EQ(run_program(Scratch(), "forcing --equation diff(u,x) --solution u=r*t --parameter r").status, 0);
}

TEST(UnforcedSolution, IsToldFromAForcedOne) {
  const Problem right = case_problem("decay-too-slow.toml:rate=5");
  EXPECT_THAT(source_code(right, Language::python), HasSubstr("return (\n        0,\n        0,\n    )"));
  EXPECT_THAT(forcing_statement(right, 0.1, 0.5), HasSubstr("needs no forcing"));
  // f = (5 - rate) nu u, and u reaches 2 sin(1) = 1.68 in a corner.
  EXPECT_THAT(forcing_statement(case_problem("decay-too-slow.toml"), 0.1, 0.5),
              HasSubstr("needs a forcing, which reaches 0.4"));
  EXPECT_EQ(printed("diff(u,x) - cos(2*x)", {"u=sin(x)*cos(x)"}), "0");
  EXPECT_NE(printed("diff(u,x) - cos(2*x)", {"u=sin(x)*cos(x) + 1e-30*x"}), "0");
}

TEST(UflsWords, HaveUflsMeaning) {
  const Strings u{"u=ufl.as_vector([y**2, Constant(3)*x])"};
  EXPECT_EQ(printed("dot(u, nabla_grad(u))", u), "6*x*y");
  EXPECT_EQ(printed("dot(nabla_grad(u), u)", u), "9*x");
  EXPECT_EQ(printed("nabla_div(outer(u, [x, 0]))", u), "y**2");
  EXPECT_EQ(printed("u[0].dx(1)", u), "2*y");
  EXPECT_THAT(refusal([&] { printed("dot(u, G)", {u[0], "G=nabla_grad(u)"}); }), HasSubstr("A.T*v"));
}

TEST(OtherSpellings, AreReadOrHaveTheirCauseNamed) {
  EXPECT_NEAR(Tape({in_the_plane("np.zeros_like(x) + np.ones_like(x)*sinpi(y)")}, 1).at({5, 0.5}, 0)[0], 1,
              1e-15);
  for (const auto& [text, cause] : {std::pair{"2y", "write products with '*'"},
                                    {"sin(2y)", "write products with '*'"},
                                    {"as_vector([x, y])", "a vector is a list of formulas"},
                                    {"nabla_grad(x)", "write each component"},
                                    {"np.sign(x)", "if(a > 0, 1, -1)"},
                                    {"weierstrass(x)", "the functions are sin, cos"},
                                    {"sqr(x)", "Did you mean 'sqrt'?"}})
    EXPECT_THAT(refusal([text = text] { in_the_plane(text); }), HasSubstr(cause)) << text;
}

}  // namespace
}  // namespace nsverify::test
