#include "harness/support/spellings.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "harness/support/expression.hpp"

namespace nsverify {
namespace {

using Pairs = std::vector<std::pair<std::string_view, std::string_view>>;

const Pairs signs{{"\u2212", "-"},      {"\u2013", "-"},       {"\u00D7", "*"},     {"\u00B7", "*"},
                  {"\u22C5", "*"},      {"\u00A0", " "},       {"\u2264", "<="},    {"\u2265", ">="},
                  {"\u00B2", "^2"},     {"\u00B3", "^3"},      {"\u221A", "sqrt"},  {"\\[Pi]", "pi"},
                  {"\\[Nu]", "nu"},     {"\u03B1", "alpha"},   {"\u03B2", "beta"},  {"\u03B3", "gamma"},
                  {"\u03B4", "delta"},  {"\u03B5", "epsilon"}, {"\u03B8", "theta"}, {"\u03BA", "kappa"},
                  {"\u03BB", "lambda"}, {"\u03BC", "mu"},      {"\u03BD", "nu"},    {"\u03C0", "pi"},
                  {"\u03C1", "rho"},    {"\u03C3", "sigma"},   {"\u03C4", "tau"},   {"\u03C6", "phi"},
                  {"\u03C8", "psi"},    {"\u03C9", "omega"},   {".*", " *"},        {"./", " /"},
                  {".^", " ^"},         {".lt.", " <  "},      {".le.", " <= "},    {".gt.", " >  "},
                  {".ge.", " >= "},     {".and.", " && "},     {".or.", " || "},    {"\u03B7", "eta"}};

// Each of our names, with the others for it.
const Pairs synonyms{{"log", "ln"},
                     {"abs", "fabs"},
                     {"asin", "arcsin"},
                     {"acos", "arccos"},
                     {"atan", "arctan"},
                     {"asinh", "arcsinh"},
                     {"acosh", "arccosh"},
                     {"atanh", "arctanh"},
                     {"atan2", "arctan2"},
                     {"min", "fmin,minimum,min_value"},
                     {"max", "fmax,maximum,max_value"},
                     {"pow", "power"},
                     {"dble", "float,constant,as_ufl,as_vector,as_matrix,as_tensor,array,asarray"},
                     {"if", "where,ifelse,conditional"},
                     {"diff", "d,derivative"},
                     {"besselj", "jv,jn,cyl_bessel_j,bessel_j,bessel_jn"},
                     {"bessely", "yv,yn,cyl_neumann,bessel_y,bessel_yn"},
                     {"besseli", "iv,cyl_bessel_i,bessel_i"},
                     {"besselk", "kv,kn,cyl_bessel_k,bessel_k"}};

const std::map<std::string, std::string_view> in_other_terms{{"pow", "a^b"},
                                                             {"log10", "log(a)/log(10)"},
                                                             {"log2", "log(a)/log(2)"},
                                                             {"hypot", "sqrt(a^2 + b^2)"},
                                                             {"square", "a^2"},
                                                             {"sec", "1/cos(a)"},
                                                             {"csc", "1/sin(a)"},
                                                             {"cot", "tan(pi/2 - a)"},
                                                             {"sech", "1/cosh(a)"},
                                                             {"coth", "1/tanh(a)"},
                                                             {"rational", "a/b"},
                                                             {"dble", "a"},
                                                             {"expm1", "exp(a) - 1"},
                                                             {"log1p", "log(1 + a)"},
                                                             {"sinpi", "sin(pi*a)"},
                                                             {"cospi", "cos(pi*a)"},
                                                             {"exp2", "2^a"},
                                                             {"csch", "1/sinh(a)"},
                                                             {"zeros_like", "0*a"},
                                                             {"ones_like", "1 + 0*a"},
                                                             {"full_like", "b + 0*a"},
                                                             {"merge", "if(c > 0, a, b)"}};

std::optional<Spelling> spelled_exactly(const std::string& name) {
  if (const auto found = in_other_terms.find(name); found != in_other_terms.end())
    return Spelling{.function = name, .formula = found->second};
  if (std::ranges::count(function_names(), name) > 0) return Spelling{name};
  for (const auto& [ours, theirs] : synonyms) {
    if (std::ranges::count(split_list(theirs), name) > 0) return spelled_exactly(std::string(ours));
  }
  const std::string last = name.substr(name.starts_with("bessel_") ? 7 : name.starts_with("bessel") ? 6 : 0);
  if (last.size() == 2 && std::string_view("jyik").find(last[0]) != std::string_view::npos &&
      (last[1] == '0' || last[1] == '1'))
    return Spelling{std::string("bessel") + last[0], last[1] - '0'};
  return std::nullopt;
}

}  // namespace

std::string with_plain_signs(std::string_view text) {
  std::string plain(text);
  for (const auto& [theirs, ours] : signs) {
    for (auto at = plain.find(theirs); at != std::string::npos; at = plain.find(theirs, at))
      plain.replace(at, theirs.size(), ours);
  }
  return plain.substr(0, plain.find_last_not_of("; \t\r\n") + 1);
}

bool is_library_name(std::string_view name) {
  constexpr std::array libraries{"std",   "dealii", "numbers", "np",        "numpy", "jnp",   "math",
                                 "Math",  "sp",     "sym",     "sympy",     "ufl",   "scipy", "special",
                                 "torch", "dolfin", "fenics",  "firedrake", "fd"};
  return std::ranges::count(libraries, name) > 0;
}

std::optional<Spelling> find_function(std::string_view name) {
  const std::string lower = lower_case(name);
  auto exact = spelled_exactly(lower);
  if (exact || !lower.starts_with('d')) return exact;
  // Fortran's functions of double precision.
  const Strings plain = names_of(math_functions());
  return std::ranges::count(plain, lower.substr(1)) > 0 || lower == "datan2"
             ? spelled_exactly(lower.substr(1))
             : std::nullopt;
}

std::string_view advice_on_function(std::string_view name) {
  static const Pairs advice{
      {"sign,sgn,signum", "write if(a > 0, 1, -1) for the sign of a"},
      {"heaviside,step,unitstep,heavisidetheta", "write if(a > 0, 1, 0) for a step at a = 0"},
      {"piecewise,select", "write pieces as if(a < b, then, else)"},
      {"cbrt", "write a^(1/3) for the cube root of a positive a"},
      {"floor,ceil,round,mod,fmod",
       "it has no derivative at its jumps; write pieces as if(a < b, then, else)"},
      {"dx", "write a derivative as diff(f, x)"},
      {"grad,div,curl,laplace,laplacian,nabla_grad,nabla_div,dot,inner",
       "only `forcing --equation` has vector operators; write each component, with diff(f, x) for a "
       "derivative"}};
  for (const auto& [names, text] : advice) {
    if (std::ranges::count(split_list(names), lower_case(name)) > 0) return text;
  }
  return {};
}

Strings function_names() {
  Strings names = names_of(math_functions());
  names.insert(names.end(),
               {"pow", "min", "max", "atan2", "if", "diff", "besselj", "bessely", "besseli", "besselk"});
  return names;
}

}  // namespace nsverify
