#include "formulas/parsed_system.hpp"

#include <algorithm>
#include <cctype>
#include <regex>
#include <utility>

#include "formulas/tensor_calculus.hpp"
#include "harness/support/errors.hpp"
#include "harness/support/spellings.hpp"

namespace nsverify {
namespace {

constexpr std::size_t longest_name = 40;  // Fortran allows 63, with the prefix

std::string on_one_line(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char c) { return std::isspace(c) != 0; }, ' ');
  return trim(with_plain_signs(text));
}

void require_usable_name(const std::string& name) {
  const auto is_word_character = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  if (name.empty() || name.size() > longest_name || std::isalpha(static_cast<unsigned char>(name[0])) == 0 ||
      !std::ranges::all_of(name, is_word_character))
    refuse("{} is no name: one starts with a letter, and has up to {} letters, digits and '_'",
           in_quotes(name), longest_name);
  if (name == "nabla")
    refuse("write grad, div, curl or laplace for nabla; the convection is dot(u, grad(u))");
  if (std::ranges::count(function_names(), name) +
          std::ranges::count(Strings{"grad", "div", "curl", "laplace"}, name) >
      0)
    refuse("{0} is a function, and needs its arguments in brackets: {0}(...)", name);
}

// Reads u=... or u(x,t)=...
ParsedSystem::Entry solution_from(const std::string& given) {
  const std::string text = on_one_line(given);
  const std::size_t sign = text.find('=');
  if (sign == std::string::npos) refuse("--solution: expected NAME=FORMULA, not {}", in_quotes(text));
  std::string name = trim(text.substr(0, sign));
  if (const std::size_t bracket = name.find('(');
      bracket != std::string::npos && name.find_first_not_of("xyzt, ", bracket + 1) == name.size() - 1 &&
      name.ends_with(')'))
    name = trim(name.substr(0, bracket));
  at_place("--solution", [&] {
    require_usable_name(name);
    if (same_name(name, "pi") || (name.size() == 1 && name.find_first_of("xyzt") == 0))
      refuse("{} has a meaning already; choose another name", name);
  });
  return {name, trim(text.substr(sign + 1)), "--solution " + name};
}

// The least that its vectors and operators need.
int dimension_for(const Expression& expression) {
  int dimension = 1;
  if (expression.kind == Expression::Kind::call) {
    const int count = static_cast<int>(expression.operands.size());
    if (expression.text == "[,]" && count <= 3) dimension = count;
    if (expression.text == "curl") dimension = 2;
  }
  for (const auto& operand : expression.operands) dimension = std::max(dimension, dimension_for(operand));
  return dimension;
}

// A parameter u_t would be a forcing that is silently wrong.
void require_no_subscript(const std::string& name, const Strings& declared) {
  const std::size_t mark = name.rfind('_');
  if (mark == std::string::npos || mark + 1 == name.size() ||
      name.find_first_not_of("xyzt", mark + 1) != std::string::npos)
    return;
  const std::string field = name.substr(0, mark);
  if (std::ranges::count(declared, field) > 0)
    refuse("{0} would be a parameter. Write a derivative as diff({1}, {2}), and a component as {1}[0]", name,
           field, name.back());
}

// The formulas know only Cartesian names, and take derivatives by those.
std::string with_x_for_r(const std::string& text) {
  static const std::regex cartesian(R"(\b(x|y|theta)\b)");
  static const std::regex radius(R"(\br\b)");
  if (std::smatch match; std::regex_search(text, match, cartesian))
    refuse("the axisymmetric coordinates are r and z, so {} has no meaning", match.str());
  return std::regex_replace(text, radius, "x");
}

}  // namespace

std::set<std::string> names_in(const Expression& expression) {
  std::set<std::string> names;
  if (expression.kind == Expression::Kind::name) names.insert(expression.text);
  for (const auto& operand : expression.operands) names.merge(names_in(operand));
  return names;
}

bool has_call(const Expression& expression, std::string_view function) {
  return (expression.kind == Expression::Kind::call && expression.text == function) ||
         std::ranges::any_of(expression.operands, [&](const auto& part) { return has_call(part, function); });
}

bool is_differential_operator(std::string_view name) {
  constexpr std::array names{"grad", "div", "curl", "laplace", "laplacian", "nabla_grad", "nabla_div"};
  return std::ranges::count(names, name) > 0;
}

ParsedSystem parse_system(const EquationSystem& system) {
  if (std::max(system.equations.size(), system.solutions.size()) > max_system_size)
    refuse("there are more than the limit of {} equations or solutions", max_system_size);
  ParsedSystem parsed;
  Strings declared{"x", "y", "z", "t"};
  for (const auto& given : system.solutions) {
    const auto& solution = parsed.solutions.emplace_back(solution_from(given));
    if (system.is_axisymmetric && solution.name == "r") refuse("{}: r is a coordinate", solution.place);
    if (std::ranges::count(declared, solution.name) > 0) refuse("{} is given twice", solution.place);
    declared.push_back(solution.name);
  }
  for (const auto& given : system.equations) {
    parsed.equations.push_back({"", on_one_line(given),
                                system.equations.size() == 1
                                    ? "--equation"
                                    : fmt::format("--equation {}", parsed.equations.size() + 1)});
  }
  for (auto* entries : {&parsed.solutions, &parsed.equations}) {
    for (auto& entry : *entries) {
      at_place(entry.place, [&] {
        entry.expression = parse_equation(system.is_axisymmetric ? with_x_for_r(entry.text) : entry.text,
                                          declared, TensorCalculus::operator_names());
        for (const auto& name : names_in(entry.expression)) {
          parsed.names.insert(name);
          if (std::ranges::count(declared, name) > 0) continue;
          require_usable_name(name);
          require_no_subscript(name, declared);
        }
      });
      parsed.dimension = std::max(parsed.dimension, dimension_for(entry.expression));
      parsed.has_nabla_grad = parsed.has_nabla_grad || has_call(entry.expression, "nabla_grad");
    }
  }
  if (system.is_axisymmetric) {
    if (system.dimension > 0) refuse("--dim does not go with axisymmetric coordinates");
    parsed.is_axisymmetric = true;
    parsed.has_swirl = std::exchange(parsed.dimension, 3) == 3;
    parsed.names.insert({"x", "z"});
    return parsed;
  }
  const int of_coordinates = parsed.names.contains("z") ? 3 : parsed.names.contains("y") ? 2 : 1;
  if (system.dimension > 0 && system.dimension < of_coordinates)
    refuse("--dim: the coordinate {} occurs, so there are at least {} dimensions", "xyz"[of_coordinates - 1],
           of_coordinates);
  parsed.dimension = system.dimension > 0 ? system.dimension : std::max(parsed.dimension, of_coordinates);
  return parsed;
}

}  // namespace nsverify
