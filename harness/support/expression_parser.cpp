#include "harness/support/expression_parser.hpp"

#include <algorithm>
#include <cctype>
#include <limits>
#include <numbers>

#include "harness/support/errors.hpp"
#include "harness/support/expression_calls.hpp"
#include "harness/support/expression_nodes.hpp"
#include "harness/support/expression_scanner.hpp"
#include "harness/support/spellings.hpp"

namespace nsverify {
namespace syntax {
namespace {

// A call such as Sin[x] shows it. Only then does a space multiply.
bool is_mathematica(std::string_view text, const Strings& names) {
  for (auto at = text.find('['); at != std::string_view::npos; at = text.find('[', at + 1)) {
    std::size_t start = at;
    while (start > 0 && starts_name(text[start - 1])) --start;
    const std::string_view name = text.substr(start, at - start);
    if (std::isupper(static_cast<unsigned char>(text[start])) != 0 && find_function(name) &&
        std::ranges::count(names, name) == 0)
      return true;
  }
  return false;
}

bool has_name(const Expression& expression) {
  return expression.kind == Kind::name || std::ranges::any_of(expression.operands, has_name);
}

// A name is offered only if a slip of the hand explains it: at most two letters are missing or too many.
std::string unknown_function_message(const std::string& name, const Strings& known) {
  const std::string unknown = fmt::format("unknown function {}", in_quotes(name));
  if (const auto advice = advice_on_function(name); !advice.empty())
    return fmt::format("{}: {}", unknown, advice);
  std::string typed = lower_case(name);
  std::string nearest = nearest_name(name, known);
  std::ranges::sort(typed);
  std::ranges::sort(nearest);
  std::string differing;
  std::ranges::set_symmetric_difference(typed, nearest, std::back_inserter(differing));
  if (name.size() > 2 && differing.size() <= 2) return unknown_name_message("function", name, known);
  return fmt::format("{}. A product needs its '*', and the functions are {}", unknown, join(known, ", "));
}

// choice = either [? choice : choice | if either else choice];  either = both {or both};
// both = comparison {and comparison};  comparison = sum [(<|<=|>|>=) sum];  sum = product {(+|-) product};
// product = signed {(*|/) signed};  signed = (+|-) signed | atom [^ signed]
class Parser : private Scanner {
 public:
  // If `operators` are given, it reads equations.
  Parser(std::string_view formula, Strings names, Strings operators, int deepest)
      : Scanner(with_plain_signs(formula)),
        names_(std::move(names)),
        operators_(std::move(operators)),
        deepest_(deepest) {
    names_.emplace_back("pi");
  }

  Expression whole() {
    Expression result = choice();
    if (is_equation_ && (accept("==") || accept("="))) result = call_of("=", std::move(result), choice());
    if (peek() == ')') fail("this ')' closes nothing");
    if (peek() == ',') fail("unexpected ','; write decimals with a point");
    if (!is_at_end()) fail("expected an operator; write products with '*'");
    return result;
  }

 private:
  void descend() {
    if (++depth_ > deepest_) fail(fmt::format("nested deeper than {}", deepest_));
  }

  Expression as_condition(Expression expression) const {
    if (!is_condition(expression)) fail("expected '<' or '>'");
    return expression;
  }

  Expression choice() {
    Expression first = joined(false);
    const bool is_python = is_next("if");
    if (!accept("?") && !accept("if")) return first;
    descend();
    Expression second = is_python ? joined(false) : choice();
    expect(is_python ? "else" : ":");
    if (is_python) std::swap(first, second);
    Expression result = chosen_by(as_condition(std::move(first)), std::move(second), choice());
    --depth_;
    return result;
  }

  // Reads conditions that are joined by `and`, or by `or`.
  Expression joined(bool by_and) {
    Expression first = by_and ? comparison() : joined(true);
    if (!(by_and ? accept("&&") || accept("&") || accept("and")
                 : accept("||") || accept("|") || accept("or")))
      return first;
    descend();
    Expression rest = as_condition(joined(by_and));
    --depth_;
    return by_and ? chosen_by(as_condition(std::move(first)), std::move(rest), constant(0))
                  : chosen_by(as_condition(std::move(first)), constant(1), std::move(rest));
  }

  Expression comparison() {
    Expression left = sum();
    const char sign = peek();
    if (!accept("<") && !accept(">")) return left;
    const bool is_strict = !accept("=");
    Expression right = sum();
    if (peek() == '<' || peek() == '>') fail("join two comparisons with 'and'");
    // a <= b holds where a > b does not.
    if ((sign == '<') == is_strict) std::swap(left, right);
    return call_of("if", node(Kind::sum, std::move(left), node(Kind::negative, std::move(right))),
                   constant(is_strict ? 1 : 0), constant(is_strict ? 0 : 1));
  }

  Expression chain(Kind kind, std::string_view plain, std::string_view inverse, Kind inversion,
                   Expression (Parser::*operand)()) {
    Expression result = node(kind, (this->*operand)());
    while (true) {
      if (accept(plain) || (kind == Kind::product && is_mathematica_ && is_at_atom())) {
        result.operands.push_back((this->*operand)());
      } else if (accept(inverse)) {
        result.operands.push_back(node(inversion, (this->*operand)()));
      } else {
        break;
      }
    }
    if (result.operands.size() == 1) return std::move(result.operands[0]);
    return result;
  }

  bool is_at_atom() { return starts_name(peek()) || is_digit(peek()) || peek() == '('; }

  Expression sum() { return chain(Kind::sum, "+", "-", Kind::negative, &Parser::product); }
  Expression product() { return chain(Kind::product, "*", "/", Kind::reciprocal, &Parser::signed_factor); }

  Expression signed_factor() {
    const int outer_depth = depth_;
    descend();
    Expression result;
    if (accept("-")) {
      result = node(Kind::negative, signed_factor());
    } else if (accept("+")) {
      result = signed_factor();
    } else {
      result = is_equation_ ? with_suffixes(atom()) : atom();
      if (accept("^") || accept("**")) result = power_of(std::move(result), signed_factor());
    }
    depth_ = outer_depth;
    return result;
  }

  // u[0], A.T and UFL's u.dx(0)
  Expression with_suffixes(Expression operand) {
    if (accept("[")) {
      operand = call_of("[]", std::move(operand), choice());
      while (accept(",")) {
        descend();
        operand = call_of("[]", std::move(operand), choice());
      }
      expect("]");
    } else if (accept(".T")) {
      operand = call_of("transpose", std::move(operand));
    } else if (accept(".dx(")) {
      const char axis = peek();
      if (axis < '0' || axis > '2') fail("dx takes 0, 1 or 2, for x, y or z");
      expect(std::string(1, axis));
      expect(")");
      operand = call_of("diff", std::move(operand),
                        Expression{.kind = Kind::name, .text = std::string(1, "xyz"[axis - '0'])});
    } else {
      return operand;
    }
    descend();
    return with_suffixes(std::move(operand));
  }

  Expression power_of(Expression base, Expression exponent) const {
    // In an equation, E^2 is the square of a parameter, and E^x is not.
    const bool is_named_e = base.kind == Kind::name && same_name(base.text, "e") && !is_declared(base.text);
    if ((base.kind == Kind::number && base.value == std::numbers::e) || (is_named_e && has_name(exponent)))
      return call_of("exp", std::move(exponent));
    return node(Kind::power, std::move(base), std::move(exponent));
  }

  Expression atom() {
    const char next = peek();
    if (is_digit(next) || next == '.') return number(names_);
    if (starts_name(next) || accept("::")) return name_or_call();
    if (is_at_end()) fail("it ends where a number, a name or '(' should follow");
    if (is_equation_ && accept("[")) return with_items(call_of("[,]", choice()), "]");
    if (is_equation_ && accept("{")) return with_items(call_of("[,]", choice()), "}");
    if (next == '[') fail("this takes one component; a vector is a list of formulas, each in its own quotes");
    if (!accept("(")) fail("expected a number, a name or '('");
    Expression inner = choice();
    if (is_equation_ && peek() == ',') return with_items(call_of("[,]", std::move(inner)), ")");
    expect(")");
    return inner;
  }

  // Reads a list's items after the first.
  Expression with_items(Expression list, std::string_view end) {
    while (accept(",")) list.operands.push_back(choice());
    expect(end);
    return list;
  }

  bool is_declared(const std::string& name) const { return std::ranges::count(names_, name) > 0; }

  Expression name_or_call() {
    const std::size_t start = position();
    std::string name = word();
    bool is_from_library = false;
    while (is_library_name(name) && (accept("::") || accept("."))) {
      name = word();
      is_from_library = true;
    }
    if (peek() == '[' && (name == "x" || (name == "p" && !is_equation_)) && !is_mathematica_)
      return coordinate();
    if (peek() == (is_mathematica_ ? '[' : '(')) {
      if (is_declared(name)) fail("expected an operator; write products with '*'");
      if (std::ranges::count(operators_, lower_case(name)) > 0) {
        expect(is_mathematica_ ? "[" : "(");
        return with_items(call_of(lower_case(name), choice()), is_mathematica_ ? "]" : ")");
      }
      if (const auto spelling = find_function(name)) return call(*spelling, start);
      Strings known = operators_;
      for (const auto& function : function_names()) known.push_back(function);
      fail_at(start, unknown_function_message(name, known));
    }
    // Letter case matters here: T may well be meant as another thing than t.
    if (is_declared(name)) return {.kind = Kind::name, .text = name};
    if (same_name(name, "pi") || name == "M_PI" || name == "DOLFIN_PI")
      return {.kind = Kind::name, .text = "pi"};
    if ((name == "E" && (!is_equation_ || is_mathematica_)) || name == "M_E" ||
        (same_name(name, "e") && is_from_library))
      return constant(std::numbers::e);
    if (is_equation_ && !name.empty()) return {.kind = Kind::name, .text = name};
    fail_at(start, unknown_name_message("name", name, names_));
  }

  Expression coordinate() {
    expect("[");
    const char index = peek();
    const std::string name(1, static_cast<char>('x' + index - '0'));
    if (index < '0' || index > '2' || !is_declared(name))
      fail("there is no such coordinate; x[0] is x, x[1] is y, and in 3D x[2] is z");
    expect(std::string(1, index));
    expect("]");
    return {.kind = Kind::name, .text = name};
  }

  Expression call(const Spelling& spelling, std::size_t start) {
    Expression result = call_of(spelling.function);
    auto& arguments = result.operands;
    if (spelling.order) arguments.push_back(constant(*spelling.order));
    expect(is_mathematica_ ? "[" : "(");
    do {
      const bool is_list = is_mathematica_ && result.text == "diff" && accept("{");  // D[f, {x, 2}]
      arguments.push_back(choice());
      if (is_list && accept(",")) arguments.push_back(choice());
      if (is_list) expect("}");
      if (result.text == "if" && arguments.size() == 1) arguments[0] = as_condition(std::move(arguments[0]));
    } while (accept(","));
    expect(is_mathematica_ ? "]" : ")");
    try {
      return completed_call(std::move(result), spelling, is_mathematica_);
    } catch (const InputError& error) {
      fail_at(start, error.what());
    }
  }

  Strings names_;
  Strings operators_;
  int deepest_;
  bool is_equation_ = !operators_.empty();
  bool is_mathematica_ = is_mathematica(text(), names_);
  int depth_ = 0;
};

}  // namespace
}  // namespace syntax

Expression parse_expression(std::string_view text, const Strings& names) {
  return parse_equation(text, names, {});
}

Expression parse_equation(std::string_view text, const Strings& names, const Strings& operators) {
  if (trim(text).empty()) refuse("a value is missing");
  if (text.size() > max_formula_length) {
    refuse("the formula has {} characters, above the limit of {}", text.size(), max_formula_length);
  }
  return syntax::Parser(text, names, operators, max_formula_nesting).whole();
}

Expression parse_printed(std::string_view text) {
  // Any name may stand in an equation, and it takes an operator to make one.
  return syntax::Parser(text, {}, {"grad"}, std::numeric_limits<int>::max()).whole();
}

}  // namespace nsverify
