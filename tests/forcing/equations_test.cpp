#include "formulas/equations.hpp"

#include "formulas/latex_lines.hpp"
#include "tests/support/dice.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace nsverify::test {
namespace {

std::string code_of(const Strings& equations, const Strings& solutions,
                    Language language = Language::python) {
  return source_code(manufacture({equations, solutions}), language);
}

std::string forcing_of(const std::string& equation, const Strings& solutions, int dimension = 0) {
  const Listing listing = manufacture({{equation}, solutions, dimension});
  Strings texts;
  for (const auto& component : listing.functions[0].components)
    texts.push_back(formula_text(component, Language::python));
  return join(texts, "; ");
}

std::string refusal_of(const std::string& equation, const Strings& solutions) {
  return refusal([&] { code_of({equation}, solutions); });
}

TEST(Operators, PutTheDerivativesIndexLast) {
  const Strings u{"u=[y^2, 3*x]"};
  EXPECT_EQ(forcing_of("grad(u)", u), "0; 2*y; 3; 0");
  EXPECT_EQ(forcing_of("grad(u)[0, 1] + grad(u)[1][0]", u), "2*y + 3");
  EXPECT_EQ(forcing_of("div([[0, y], [0, 0]] + 0*grad(u))", u), "1; 0");
  for (const char* convection : {"dot(u, grad(u))", "dot(grad(u), u)", "grad(u)*u", "div(outer(u, u))"})
    EXPECT_EQ(forcing_of(convection, u), "6*x*y; 3*y**2") << convection;
  for (const char* transposed : {"transpose(grad(u))", "grad(u).T", "grad(u)^T", "2*sym(grad(u)) - grad(u)"})
    EXPECT_EQ(forcing_of(transposed, u), "0; 3; 2*y; 0") << transposed;
}

TEST(Operators, HaveTheirTextbookValues) {
  EXPECT_EQ(forcing_of("curl(u)", {"u=[-y, x]"}), "2");
  EXPECT_EQ(forcing_of("curl(s)", {"s=x^2"}), "0; -2*x");
  EXPECT_EQ(forcing_of("curl(u)", {"u=[2*z, 3*x, 5*y]"}), "5; 2; 3");
  EXPECT_EQ(forcing_of("cross(u, [0, 1, 0])", {"u=[x, 0, z]"}), "-z; 0; x");
  EXPECT_EQ(forcing_of("cross(curl(u), u)", {"u=[-y, x]"}), "-2*x; -2*y");
  EXPECT_EQ(forcing_of("cross(u, [0, 1])", {"u=(x, y)"}), "x");
  EXPECT_EQ(forcing_of("diff(u, x, 2, y) + laplace(laplace(u))", {"u(x,y)=x^2*y^2"}), "4*y + 8");
  EXPECT_EQ(forcing_of("[det(A), tr(A), inner(A, A), norm([3, 4])]", {"A=[[1, 2], [3, 4]]"}), "-2; 5; 30; 5");
  EXPECT_EQ(forcing_of("inv(A)", {"A=[[1, 2], [3, 4]]"}), "-2; 1; 1.5; -0.5");
  EXPECT_EQ(forcing_of("A*inv(A) - Identity(3)", {"A=[[1, 2, 0], [3, 4, 1], [5, 0, 7]]"}),
            "0; 0; 0; 0; 0; 0; 0; 0; 0");
}

TEST(Dimension, FollowsFromTheCoordinatesAndVectors) {
  EXPECT_EQ(forcing_of("div(u^2/2) + dot(u, grad(u))", {"u=x"}), "2*x");
  EXPECT_EQ(forcing_of("grad(p)", {"p=z"}), "0; 0; 1");
  EXPECT_EQ(forcing_of("grad(p) + [0, 2]", {"p=x"}), "1; 2");
  EXPECT_EQ(forcing_of("dot([1, 0], grad(c))", {"c=[x, y, 2*x]"}, 2), "1; 0; 2");
  EXPECT_THAT(refusal([] { forcing_of("u", {"u=z"}, 2); }), HasSubstr("--dim: the coordinate z"));
}

TEST(Equation, WithTwoSidesIsTheirDifference) {
  EXPECT_EQ(forcing_of("diff(u,t) = laplace(u)", {"u=t*x^2"}), "-2*t + x**2");
  EXPECT_EQ(forcing_of("u = 0", {"u=[x, y]"}), "x; y");
  for (const char* equation : {"-laplace(u) = f", "f = -laplace(u)", "0 == laplace(u) + f"})
    EXPECT_EQ(forcing_of(equation, {"u=x^2"}), "-2") << equation;
  EXPECT_EQ(forcing_of("u = f*x", {"u=1"}), "1 - f*x");
}

TEST(Names, AreParametersUnlessTheyCannotBe) {
  EXPECT_THAT(code_of({"E*I*diff(w,x,4) + b*a"}, {"w=x^4*t"}), HasSubstr("def forcing(x, t, a, b, E, I):"));
  EXPECT_EQ(forcing_of("div(p*I)", {"p=x*y"}), "y; x");
  EXPECT_EQ(forcing_of("diff(u,x)", {"u=E^x + e^2*x"}), "e**2 + exp(x)");
  EXPECT_EQ(forcing_of("D[1] + p[0]", {"D=[x[0], x[1]]", "p=[1, 2]"}), "1 + y");
}

TEST(Names, ThatALanguageForbidsAreChanged) {
  EXPECT_THAT(code_of({"lambda*u + lambda_"}, {"u=x"}),
              AllOf(HasSubstr("# lambda is called lambda_ here."), HasSubstr("(x, lambda_, lambda__)"),
                    HasSubstr("return lambda_*x + lambda__")));
  EXPECT_THAT(code_of({"T*u + f"}, {"u=t"}, Language::fortran), HasSubstr("forcing(t, f, T_) result(f_)"));
  EXPECT_THAT(code_of({"new*u"}, {"u=x"}, Language::cpp), HasSubstr("return new_*x;"));
  EXPECT_THAT(code_of({"k_1*u + N"}, {"u=x"}, Language::freefem), HasSubstr("func forcing = Nv + k1*x;"));
  EXPECT_THAT(code_of({"mu_s*Re*u"}, {"u=x"}, Language::latex), HasSubstr(R"(f &= \mathrm{Re} \mu_{s} x)"));
  EXPECT_THAT(code_of({"Pr*Ra*u"}, {"u=x"}, Language::latex),
              HasSubstr(R"(f &= \mathrm{Pr} \,\mathrm{Ra} x)"));
  EXPECT_THAT(code_of({"u\n+ 1"}, {"u=x"}), HasSubstr("of: u + 1\n"));
}

TEST(BadSystems, AreRefusedWithPlaceAndCause) {
  const Strings u{"u=[x, y]", "p=x"};
  for (const auto& [equation, message] : std::vector<std::pair<std::string, std::string>>{
           {"u + p", "--equation: it adds a vector of 2 and a scalar"},
           {"u = p", "one side is a vector of 2, and the other a scalar"},
           {"div(p)", "div takes a vector of 2"},
           {"u*grad(u)", "write dot"},
           {"dot(u, [1, 2, 3])", "no dot product of a vector of 2 and a vector of 3"},
           {"sin(u)", "sin takes scalars"},
           {"u^2", "a power takes scalars"},
           {"x^(0^(0^sqrt(2)))", "has no value"},
           {"1/u", "divides by a vector"},
           {"u[2]", "from 0 to 1"},
           {"[u, p]", "a list holds"},
           {"dot(u)", "dot takes 2 arguments, not 1"},
           {"lapalce(u)", "Did you mean 'laplace'?"},
           {"dot(u, grad)*u", "grad is a function"},
           {"u_t", "diff(u, t)"},
           {"laplace(v)", "it differentiates v, for which no --solution is given"},
           {"p/(p - x)", "divides by zero"},
           {"sqrt(-1 + p - x)", "not real"}})
    EXPECT_THAT(refusal_of(equation, u), HasSubstr(message));
  EXPECT_THAT(refusal_of("u", {"u=v", "v=u"}), HasSubstr("defined through itself"));
  EXPECT_THAT(refusal_of("u", {"u=1", "u=2"}), HasSubstr("given twice"));
  EXPECT_THAT(refusal_of("u", {"sin(x)"}), HasSubstr("expected NAME=FORMULA"));
  EXPECT_THAT(refusal_of("u", {"t=1"}), HasSubstr("has a meaning already"));
  EXPECT_THAT(refusal_of("u", {"u=[x, y"}), AllOf(HasSubstr("--solution u: "), HasSubstr("expected ']'")));
  EXPECT_THAT(refusal([] { code_of({"u"}, {"u=besselk(0, x)"}, Language::fortran); }),
              HasSubstr("no function for besselk"));
}

TEST(LargeSystems, AreRefused) {
  EXPECT_THAT(refusal_of("diff(diff(u, x, 8), y, 8)", {"u=tan(exp(x*y)/(1 + sin(x + y^2)))"}),
              HasSubstr("limit"));
  EXPECT_THAT(refusal_of("((9*u)^999)^999", {"u=x"}), HasSubstr("limit"));
  EXPECT_THAT(refusal_of("outer(outer(u, u), outer(u, outer(u, u)))", {"u=[x, y, z]"}),
              HasSubstr("100 components"));
  Strings doubling{"u0=x"};
  for (int i = 1; i < 60; ++i) doubling.push_back(fmt::format("u{0}=u{1}*sin(u{1})", i, i - 1));
  EXPECT_THAT(refusal_of("u59", doubling), HasSubstr("limit"));
}

TEST(RandomEquations, AreDerivedOrRefused) {
  Dice dice(15);
  const auto formula = [&](const auto& self, int depth) -> std::string {
    if (depth == 0) return dice.one_of<const char*>({"u", "p", "p", "x", "y", "0", "2", "I", "a", "grad(u)"});
    const char* shape = dice.one_of<const char*>({"({}+{})", "({}*{})", "({}/{})", "({}^{})", "[{},{}]",
                                                  "{}[{}]", "dot({},{})", "cross({},{})", "inner({},{})",
                                                  "outer({},{})", "grad({})", "div({})", "curl({})",
                                                  "inv({})", "sym({})", "norm({})", "{}.T", "log({})"});
    const std::string first = self(self, depth - 1);
    return fmt::format(fmt::runtime(shape), first, self(self, depth - 1));
  };
  int derived = 0;
  for (int i = 0; i < 400; ++i)
    derived += refusal_of(formula(formula, 1 + i % 3), {"u=[x*y, sin(y)]", "p=x-y"}) == "(accepted)" ? 1 : 0;
  EXPECT_GT(derived, 40);
}

TEST(LongResults, DefineCommonPartsOnceAndAlikeInEveryProcess) {
  const Scratch folder;
  const std::string line =
      "nsverify forcing --language python --equation 'diff(u,t) - div((1 - x^2 - y)*grad(u))' "
      "--solution 'u=sqrt(1 - x^2 - y)*sin(x - t) + sqrt(1/(x - y))*(t - y)^3 + asin(x)/(y - 2*t)'";
  const Exit first = run_in_shell(folder, line);
  ASSERT_EQ(first.status, 0) << first.err;
  const std::string forcing = first.out.substr(0, first.out.find("def exact_u"));
  EXPECT_THAT(forcing, HasSubstr(" = sin("));
  EXPECT_EQ(forcing.find(" sin("), forcing.rfind(" sin("));
  for (int i = 0; i < 12; ++i) EXPECT_EQ(run_in_shell(folder, line).out, first.out);
}

TEST(ForcingCommand, TakesAProblemOrEquations) {
  const Scratch folder;
  EXPECT_THAT(run_program(folder, "forcing crossed-waves --language python").out,
              AllOf(HasSubstr("def forcing(x, y, t, nu):"), HasSubstr("def velocity(x, y, t, nu):"),
                    HasSubstr("def pressure(x, y, t, nu):")));
  for (const char* arguments : {"forcing", "forcing --equation u", "forcing crossed-waves --solution u=x",
                                "forcing crossed-waves --language cobol"})
    EXPECT_EQ(run_program(folder, arguments).status, 2) << arguments;
}

TEST(LatexLines, BreakBetweenTermsAndNameWhatCannotBreak) {
  const std::string sum = join(Strings(14, "a x"), " + ");
  Statements statements{.results = {"y - \\frac{" + sum + "}{z} + \\left(" + sum + "\\right)^{2}"}};
  break_latex_lines(statements, {"f"}, [] { return "c"; });
  EXPECT_EQ(statements.results[0], "y - \\frac{c}{z} + c^{2}");
  ASSERT_EQ(statements.definitions.size(), 1);
  std::string text = statements.definitions[0].text;
  const std::string line_break = " \\\\\n    &\\quad";
  ASSERT_THAT(text, HasSubstr(line_break + " + a x"));
  EXPECT_EQ(text.erase(text.find(line_break), line_break.size()), sum);
}

}  // namespace
}  // namespace nsverify::test
