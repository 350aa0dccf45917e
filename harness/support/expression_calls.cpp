#include "harness/support/expression_calls.hpp"

#include <algorithm>

#include "harness/support/errors.hpp"
#include "harness/support/expression_nodes.hpp"

namespace nsverify::syntax {
namespace {

constexpr int most_derivatives = 8;

bool is_argument(const Expression& expression) {
  return expression.kind == Kind::name && expression.text != "pi";
}

Expression with_arguments(Expression formula, const std::vector<Expression>& arguments) {
  if (is_argument(formula)) return arguments[formula.text[0] - 'a'];
  for (auto& operand : formula.operands) operand = with_arguments(std::move(operand), arguments);
  return formula;
}

std::size_t arguments_of(const Expression& formula) {
  std::size_t count = is_argument(formula) ? formula.text[0] - 'a' + 1 : 0;
  for (const auto& operand : formula.operands) count = std::max(count, arguments_of(operand));
  return count;
}

// diff(f, x), diff(f, x, y) or diff(f, x, 2)
Expression derivative(std::vector<Expression> arguments) {
  std::vector<Expression> variables;
  for (const Expression& argument : std::span(arguments).subspan(1)) {
    const bool repeats = argument.kind == Kind::number && !variables.empty() && argument.value >= 1 &&
                         argument.value <= most_derivatives &&
                         argument.value == static_cast<int>(argument.value);
    if (!repeats && (argument.kind != Kind::name || argument.text.size() != 1 ||
                     argument.text.find_first_of("xyzt") != 0))
      refuse("after its formula, diff takes x, y, z or t, each with a count up to {} if need be",
             most_derivatives);
    variables.insert(variables.end(), repeats ? static_cast<int>(argument.value) - 1 : 1,
                     Expression(repeats ? variables.back() : argument));
  }
  if (variables.empty() || variables.size() > most_derivatives)
    refuse("diff takes from 1 to {} variables, as in diff(f, x)", most_derivatives);
  Expression result = std::move(arguments[0]);
  for (const Expression& variable : variables) result = call_of("diff", std::move(result), variable);
  return result;
}

}  // namespace

Expression completed_call(Expression call, const Spelling& spelling, bool is_mathematica) {
  auto& arguments = call.operands;
  const std::string& name = spelling.function;
  if (name == "diff") return derivative(std::move(arguments));
  if (is_mathematica && name == "atan" && arguments.size() == 2)
    return call_of("atan2", std::move(arguments[1]), std::move(arguments[0]));
  const bool is_binary = name == "min" || name == "max" || name == "atan2" || name.starts_with("bessel");
  const Expression formula =
      spelling.formula.empty() ? Expression{} : parse_expression(spelling.formula, {"a", "b", "c"});
  const std::size_t wanted = !spelling.formula.empty() ? arguments_of(formula)
                             : name == "if"            ? 3
                             : is_binary               ? 2
                                                       : 1;
  const std::size_t implied = spelling.order ? 1 : 0;
  if (arguments.size() != wanted) {
    refuse("this function takes {}, not {}", counted(wanted - implied, "argument"),
           arguments.size() - implied);
  }
  if (name == "if")
    return chosen_by(std::move(arguments[0]), std::move(arguments[1]), std::move(arguments[2]));
  return spelling.formula.empty() ? std::move(call) : with_arguments(formula, arguments);
}

}  // namespace nsverify::syntax
