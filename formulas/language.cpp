#include "formulas/language.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "harness/support/spellings.hpp"

namespace nsverify {
namespace {

constexpr std::string_view python_words =
    "False None True and as assert async await break class continue def del elif else except finally for "
    "from "
    "global if import in is lambda nonlocal not or pass raise return try while with yield jv yv iv kv ufl";

// They stand in the order of `Language`.
const std::vector<Syntax>& all_syntaxes() {
  static const std::vector<Syntax> syntaxes{
      {.name = "c++",
       .comment = "//",
       .power = "",
       .has_integer_arithmetic = true,
       .choice = "({0} > 0 ? {1} : {2})",
       .call = "std::{}({})",
       // The standard's Bessel functions throw at a negative argument, and POSIX's jn does not.
       .functions = {{"besselj", "::jn({}, {})"},
                     {"bessely", "::yn({}, {})"},
                     {"besseli", "std::cyl_bessel_i({}, std::abs({}))"},
                     {"odd besseli", "std::copysign(std::cyl_bessel_i({0}, std::abs({1})), {1})"},
                     {"besselk", "std::cyl_bessel_k({}, {})"}},
       .reserved =
           "alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t "
           "char32_t "
           "class co_await co_return co_yield compl concept const const_cast consteval constexpr constinit "
           "continue decltype default delete do double dynamic_cast else enum explicit export extern false "
           "float "
           "for friend goto if inline int long mutable namespace new noexcept not not_eq nullptr operator or "
           "or_eq "
           "private protected public register reinterpret_cast requires return short signed sizeof static "
           "static_assert static_cast struct switch template this thread_local throw true try typedef typeid "
           "typename typeof union unsigned using virtual void volatile wchar_t while xor xor_eq std errno "
           "linux unix "
           "EOF NULL NAN INFINITY M_PI_2 M_PI_4 M_1_PI M_2_PI M_LN2 M_LN10 M_SQRT2",
       .vector = "{{{}}}"},
      {.name = "fortran",
       .comment = "!",
       .power = "**",
       .has_integer_arithmetic = true,
       .choice = "merge({1}, {2}, {0} > 0)",
       .functions = {{"besselj", "bessel_jn({}, {})"},
                     {"bessely", "bessel_yn({}, {})"},
                     {"besseli", ""},
                     {"besselk", ""}},
       .reserved = "merge bessel_jn bessel_yn manufactured",
       .pi = "3.141592653589793d0"},
      {.name = "python",
       .comment = "#",
       .power = "**",
       .choice = "({1} if {0} > 0 else {2})",
       .functions = {{"besselj", "jv({}, {})"},
                     {"bessely", "yv({}, {})"},
                     {"besseli", "iv({}, {})"},
                     {"besselk", "kv({}, {})"}},
       .reserved = python_words,
       .vector = "({})"},
      {.name = "latex",
       .comment = "%",
       .times = " ",
       .choice = R"(\left(\begin{{cases}} {1} & {0} > 0 \\ {2} & \text{{otherwise}} \end{{cases}}\right))",
       .call = R"(\operatorname{{{}}}\left({}\right))",
       .functions = {{"sqrt", R"(\sqrt{{{}}})"},
                     {"besselj", R"(J_{{{}}}\left({}\right))"},
                     {"bessely", R"(Y_{{{}}}\left({}\right))"},
                     {"besseli", R"(I_{{{}}}\left({}\right))"},
                     {"besselk", R"(K_{{{}}}\left({}\right))"}},
       .vector = R"(\left({}\right))",
       .pi = "pi"},
      {.name = "muparser",
       .comment = "#",
       .choice = "({0} > 0 ? {1} : {2})",
       .functions =
           {{"erf", "(1 - erfc({}))"}, {"besselj", ""}, {"bessely", ""}, {"besseli", ""}, {"besselk", ""}},
       .reserved = "avg ceil cot csc floor int ln log10 log2 rand rand_seed rint rnd sec sign sum",
       .vector = "{}",
       .between_components = "; "},
      {.name = "ufl",
       .comment = "#",
       .power = "**",
       .choice = "ufl.conditional(ufl.gt({0}, 0), {1}, {2})",
       .call = "ufl.{}({})",
       .functions = {{"log", "ufl.ln({})"},
                     {"atan2", "atan2({}, {})"},
                     {"erfc", "(1 - ufl.erf({}))"},
                     {"asinh", "ufl.ln({0} + ufl.sqrt(({0})**2 + 1))"},
                     {"acosh", "ufl.ln({0} + ufl.sqrt(({0})**2 - 1))"},
                     {"atanh", "(ufl.ln((1 + ({0}))/(1 - ({0})))/2)"},
                     {"besselj", "ufl.bessel_J({}, {})"},
                     {"bessely", "ufl.bessel_Y({}, {})"},
                     {"besseli", "ufl.bessel_I({}, {})"},
                     {"besselk", "ufl.bessel_K({}, {})"}},
       .reserved = python_words,
       .vector = "ufl.as_vector([{}])"},
      {.name = "freefem",
       .comment = "//",
       .has_integer_arithmetic = true,
       .choice = "({0} > 0 ? {1} : {2})",
       .functions = {{"besselj", "jn({}, {})"}, {"bessely", "yn({}, {})"}, {"besseli", ""}, {"besselk", ""}},
       .reserved =
           "bool border break catch complex continue else element end vertex Cmatrix fespace for func "
           "ifstream include int "
           "load macro "
           "matrix "
           "mesh mesh3 meshL meshS ofstream problem real return solve string throw try varf while true false "
           "N P R3 Nt Ns Tl CG LU P0 P1 P2 P1b P1dc P2dc P1nc RT0 NaN area volume label region lenEdge "
           "hTriangle "
           "dx dy dz dxx dxy dxz dyx dyy dyz dzx dzy dzz j0 j1 jn y0 y1 yn arg conj imag jump mean average "
           "on "
           "norm plot sign square trace det dist chi sqr eye set sort inside change Newton polar wait floor "
           "ceil round time clock version append cin cout endl"},
      {.name = "matlab",
       .comment = "%",
       .times = ".*",
       .over = "./",
       .power = ".^",
       .choice = "choose({0} > 0, {1}, {2})",
       .reserved = "break case catch classdef continue do else elseif end endfor endfunction endif endswitch "
                   "endwhile for "
                   "function global if otherwise parfor persistent return spmd switch try until while choose",
       .between_components = "; "},
      {.name = "julia",
       .comment = "#",
       .has_integer_arithmetic = true,
       .choice = "({0} > 0 ? {1} : {2})",
       .functions = {{"atan2", "atan({}, {})"}},
       .reserved =
           "baremodule begin break catch const continue do else elseif end export false finally for function "
           "global if import in isa let local macro module quote return struct true try using where while"},
      // Its expressions, as setExprFields and the boundary condition exprFixedValue read them.
      {.name = "openfoam",
       .comment = "//",
       .power = "",
       .choice = "(({0}) > 0 ? ({1}) : ({2}))",
       // Its pow refuses a length, and a sum has the units of its first term.
       .functions = {{"pow", "pow(0 + ({}), 0 + ({}))"},
                     {"abs", "mag({})"},
                     {"asinh", "log({0} + sqrt(sqr({0}) + 1))"},
                     {"acosh", "log({0} + sqrt(sqr({0}) - 1))"},
                     {"atanh", "(log((1 + ({0}))/(1 - ({0})))/2)"},
                     {"erf", ""},
                     {"erfc", ""},
                     {"besselj", ""},
                     {"bessely", ""},
                     {"besseli", ""},
                     {"besselk", ""}},
       .vector = "vector({})",
       .pi = "pi()"}};
  return syntaxes;
}

}  // namespace

Language language_named(const std::string& name) {
  const std::map<std::string, std::string> others{
      {"cpp", "c++"}, {"octave", "matlab"}, {"freefem++", "freefem"}, {"tex", "latex"}};
  const auto other = others.find(lower_case(name));
  const Syntax& syntax = find_named("language", other == others.end() ? name : other->second, all_syntaxes());
  return static_cast<Language>(&syntax - all_syntaxes().data());
}

const Syntax& syntax_of(Language language) {
  return all_syntaxes().at(static_cast<std::size_t>(language));
}

Identifiers::Identifiers(Language language) : language_(language), taken_{"pi"} {
  for (const auto& word : function_names()) taken_.insert(word);
  for (const auto& word : split_list(syntax_of(language).reserved, " ")) taken_.insert(word);
}

std::string Identifiers::folded(const std::string& name) const {
  return language_ == Language::fortran ? lower_case(name)
         : language_ == Language::latex ? latex_symbol(name)
                                        : name;
}

bool Identifiers::is_taken(const std::string& name) const {
  return taken_.contains(folded(name));
}

std::string Identifiers::take(std::string wanted) {
  const bool has_underscores = language_ != Language::freefem;
  if (!has_underscores) std::erase(wanted, '_');
  while (is_taken(wanted)) wanted += has_underscores ? '_' : 'v';
  taken_.insert(folded(wanted));
  return wanted;
}

std::string Identifiers::take_numbered() {
  // FreeFEM's are global, among the names of the user's script.
  const char* stem = language_ == Language::freefem ? "common" : "c";
  std::string name;
  do {
    name = fmt::format("{}{}", stem, ++count_);
  } while (is_taken(name));
  return take(name);
}

std::string latex_symbol(const std::string& name) {
  static const Strings greek = split_list(
      "alpha beta gamma delta epsilon varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
      "upsilon "
      "phi varphi chi psi omega Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega",
      " ");
  const auto spelled = [](const std::string& word) {
    if (std::ranges::count(greek, word) > 0) return "\\" + word;
    if (word.size() == 1 || word.find_first_not_of("0123456789") == std::string::npos) return word;
    std::string upright;
    for (const char c : word) upright += c == '_' ? std::string("\\_") : std::string(1, c);
    return "\\mathrm{" + upright + "}";
  };
  const std::size_t end = name.find_first_of("_0123456789");
  if (end == std::string::npos || name.ends_with('_')) return spelled(name);
  return fmt::format("{}_{{{}}}", spelled(name.substr(0, end)),
                     spelled(name.substr(end + (name[end] == '_' ? 1 : 0))));
}

}  // namespace nsverify
