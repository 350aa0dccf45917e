#include "harness/support/expression.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numbers>

#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

double evaluate_call(const Expression& call, const Variables& variables) {
  const auto operand = [&](int i) { return evaluate(call.operands[i], variables); };
  if (call.text == "if") return operand(0) > 0 ? operand(1) : operand(2);
  if (call.text == "min") return std::min(operand(0), operand(1));
  if (call.text == "max") return std::max(operand(0), operand(1));
  if (call.text == "atan2") return std::atan2(operand(0), operand(1));
  if (call.text.starts_with("bessel")) return bessel(call.text.back(), operand(0), operand(1));
  if (call.text == "diff") refuse("diff has a meaning only in the formulas of a problem");
  return find_named("function", call.text, math_functions()).apply(operand(0));
}

}  // namespace

std::span<const MathFunction> math_functions() {
  static constexpr std::array<MathFunction, 18> functions{{
      {"sin", [](double x) { return std::sin(x); }},
      {"cos", [](double x) { return std::cos(x); }},
      {"tan", [](double x) { return std::tan(x); }},
      {"asin", [](double x) { return std::asin(x); }},
      {"acos", [](double x) { return std::acos(x); }},
      {"atan", [](double x) { return std::atan(x); }},
      {"sinh", [](double x) { return std::sinh(x); }},
      {"cosh", [](double x) { return std::cosh(x); }},
      {"tanh", [](double x) { return std::tanh(x); }},
      {"asinh", [](double x) { return std::asinh(x); }},
      {"acosh", [](double x) { return std::acosh(x); }},
      {"atanh", [](double x) { return std::atanh(x); }},
      {"exp", [](double x) { return std::exp(x); }},
      {"log", [](double x) { return std::log(x); }},
      {"sqrt", [](double x) { return std::sqrt(x); }},
      {"abs", [](double x) { return std::abs(x); }},
      {"erf", [](double x) { return std::erf(x); }},
      {"erfc", [](double x) { return std::erfc(x); }},
  }};
  return functions;
}

double bessel(char kind, double order, double x) {
  if (order != std::round(order) || std::abs(order) > max_bessel_order) return NAN;
  const int n = static_cast<int>(order);
  if (kind == 'j') return jn(n, x);
  if (kind == 'y') return yn(n, x);
  // The standard library throws where these overflow, or have no value.
  constexpr double overflow = 700;
  if (kind == 'k') return x > overflow ? 0 : x > 0 ? std::cyl_bessel_k(std::abs(n), x) : NAN;
  if (!(std::abs(x) <= overflow)) return NAN;
  return (x < 0 && n % 2 != 0 ? -1 : 1) * std::cyl_bessel_i(std::abs(n), std::abs(x));
}

double evaluate(const Expression& expression, const Variables& variables) {
  using enum Expression::Kind;
  const auto& operands = expression.operands;
  switch (expression.kind) {
    case number:
      return expression.value;
    case name:
      return expression.text == "pi" ? std::numbers::pi : variables.at(expression.text);
    case sum: {
      double total = 0;
      for (const auto& term : operands) total += evaluate(term, variables);
      return total;
    }
    case product: {
      double total = 1;
      for (const auto& factor : operands) {
        // Dividing rounds once, where multiplying by the reciprocal would round twice.
        if (factor.kind == reciprocal) {
          total /= evaluate(factor.operands[0], variables);
        } else {
          total *= evaluate(factor, variables);
        }
      }
      return total;
    }
    case negative:
      return -evaluate(operands[0], variables);
    case reciprocal:
      return 1 / evaluate(operands[0], variables);
    case power:
      return std::pow(evaluate(operands[0], variables), evaluate(operands[1], variables));
    case call:
      break;
  }
  return evaluate_call(expression, variables);
}

double read_number(std::string_view text, Range range, const Variables& variables) {
  for (const auto* word : {"nan", "-nan", "inf", "+inf", "-inf", "infinity"}) {
    if (same_name(text, word)) refuse("{} is not a finite number", in_quotes(text));
  }
  Strings names;
  for (const auto& [name, value] : variables) names.push_back(name);
  if (text.find_first_of("<>") != std::string_view::npos &&
      text.find_first_of("(?") == std::string_view::npos)
    refuse("{} is a comparison, not a number", in_quotes(text));
  const double value = evaluate(parse_expression(text, names), variables);
  if (!std::isfinite(value)) refuse("{} is not a finite number", in_quotes(text));
  if (range == Range::positive && value <= 0) refuse("{} must be positive", in_quotes(text));
  if (range == Range::non_negative && value < 0) refuse("{} must not be negative", in_quotes(text));
  return value + 0.0;  // -0 becomes 0
}

int read_count(std::string_view text, int limit) {
  const double value = read_number(text, Range::positive);
  if (value != std::floor(value)) refuse("{} must be a whole number", in_quotes(text));
  if (value > limit) refuse("{} is above the limit of {}", in_quotes(text), limit);
  return static_cast<int>(value);
}

double read_duration(std::string_view text) {
  static const std::map<std::string, double> units{{"", 1},   {"ms", 1e-3}, {"s", 1},    {"sec", 1},
                                                   {"m", 60}, {"min", 60},  {"h", 3600}, {"d", 86400}};
  double seconds = 0;
  for (std::string rest = trim(lower_case(text)); !rest.empty() && seconds >= 0;) {
    double amount = -1;
    rest.erase(0, std::from_chars(rest.data(), rest.data() + rest.size(), amount).ptr - rest.data());
    const std::size_t unit_end = std::min(rest.find_first_of("0123456789"), rest.size());
    const auto unit = units.find(trim(rest.substr(0, unit_end)));
    const bool is_whole =
        unit != units.end() && (!unit->first.empty() || (seconds == 0 && unit_end == rest.size()));
    seconds = amount >= 0 && is_whole ? seconds + amount * unit->second : -1;
    rest.erase(0, unit_end);
  }
  if (!(seconds > 0 && std::isfinite(seconds)))
    refuse("expected a positive time such as 90s, 10m or 2h, not {}", in_quotes(text));
  return seconds;
}

}  // namespace nsverify
