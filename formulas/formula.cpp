#include "formulas/formula.hpp"

#include <cmath>
#include <numbers>

#include "formulas/symbols.hpp"
#include "formulas/typed_formula.hpp"
#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

using GiNaC::ex;
using Kind = Expression::Kind;
using Growth = Formula::Growth;

// GiNaC raises exact numbers to powers at once, however long the result.
constexpr double max_exponent = 1000;

// 0.1 becomes 1/10, so that terms cancel exactly.
ex exact_decimal(double value) {
  const std::string text = fmt::format("{}", value);
  const auto exponent_at = text.find('e');
  std::string digits = text.substr(0, exponent_at);
  long exponent = exponent_at == std::string::npos ? 0 : std::stol(text.substr(exponent_at + 1));
  if (const auto point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<long>(digits.size() - point);
  }
  return GiNaC::numeric(digits.c_str()) * GiNaC::numeric(10).power(exponent);
}

ex call(const std::string& function, const GiNaC::exvector& arguments) {
  const ex& a = arguments[0];
  if (function == "if") return symbols::select(a, arguments[1], arguments[2]);
  if (function == "max") return symbols::select(a - arguments[1], a, arguments[1]);
  if (function == "min") return symbols::select(a - arguments[1], arguments[1], a);
  if (function == "abs") return symbols::select(a, a, -a);
  if (function == "sqrt") return GiNaC::sqrt(a);
  if (function == "erf" || function == "erfc") return symbols::error_function(function, a);
  if (function.starts_with("bessel")) return symbols::bessel(function.back(), a, arguments[1]);
  return GiNaC::function(GiNaC::function::find_function(function, arguments.size()), arguments);
}

ex combine(const Expression& expression, const GiNaC::exvector& operands) {
  switch (expression.kind) {
    case Kind::number:
      return exact_decimal(expression.value);
    case Kind::name:
      return GiNaC::Pi;
    case Kind::sum:
      return GiNaC::add(operands);
    case Kind::product:
      return GiNaC::mul(operands);
    case Kind::negative:
      return -operands[0];
    case Kind::reciprocal:
      return 1 / operands[0];
    case Kind::power:
      return symbols::power(operands[0], operands[1]);
    case Kind::call:
      break;
  }
  return call(expression.text, operands);
}

// By the product and chain rules, each derivative of an operand comes with a copy of the whole.
Growth growth_of(const Expression& expression, const std::vector<Growth>& operands) {
  const double copies = expression.text == "abs"                               ? 3
                        : expression.text == "min" || expression.text == "max" ? 2
                                                                               : 1;
  Growth whole;
  double varying = 0;
  for (const auto& operand : operands) {
    whole.size += copies * operand.size;
    whole.first_derivative += copies * operand.first_derivative;
    whole.second_derivative += copies * operand.second_derivative;
    whole.exponent = std::max(whole.exponent, operand.exponent);
    varying += operand.first_derivative > 0 ? 1 : 0;
  }
  if (expression.kind != Kind::sum && expression.kind != Kind::negative) {
    whole.second_derivative += varying * (2 * whole.first_derivative + varying * whole.size);
    whole.first_derivative += varying * whole.size;
  }
  return whole;
}

void require_modest(const Growth& growth) {
  if (std::max(growth.size, growth.second_derivative) > max_derivative_size)
    refuse("the formula's derivatives would have more than the limit of {:g} terms", max_derivative_size);
}

double size_of(const ex& expression) {
  double size = 1;
  for (const ex& operand : expression) size += size_of(operand);
  return size;
}

std::optional<double> constant_value(const Expression& expression, const Formulas& operands) {
  Expression folded{.kind = expression.kind, .value = expression.value, .text = expression.text};
  for (const auto& operand : operands) {
    if (!operand.constant()) return std::nullopt;
    folded.operands.push_back({.value = *operand.constant()});
  }
  const double value = evaluate(folded, {});
  if (!std::isfinite(value)) refuse("a constant part of the formula is not a finite, real number");
  return value;
}

template <class Step>
ex or_refusal(Step step) {
  try {
    return step();
  } catch (const std::exception&) {
    refuse("the formula has no value: it divides by zero, or meets a pole");
  }
}

}  // namespace

Formula::Formula() : Formula(ex(0), typed_node({})) {}

Formula::Formula(const ex& symbolic) : symbolic_(std::make_shared<ex>(symbolic)) {}

Formula::Formula(const ex& symbolic, TypedFormula::Pointer typed)
    : symbolic_(std::make_shared<ex>(symbolic)), typed_(std::move(typed)) {}

Formula::Formula(const Expression& expression, const std::map<std::string, Formula>& names) {
  if (expression.kind == Kind::name && expression.text != "pi") {
    *this = names.at(expression.text);
    return;
  }
  if (expression.kind == Kind::call && expression.text == "diff") {
    const Formula function(expression.operands[0], names);
    *this = function.bounded_derivative(
        static_cast<int>(std::string_view("xyzt").find(expression.operands[1].text)));
    return;
  }
  Formulas operands;
  std::vector<Growth> growths;
  GiNaC::exvector symbolic;
  TypedFormula typed{expression.kind, expression.value, expression.text};
  for (const auto& operand : expression.operands) {
    operands.emplace_back(operand, names);
    growths.push_back(operands.back().growth_);
    symbolic.push_back(operands.back().symbolic());
    typed.operands.push_back(operands.back().typed_);
  }
  typed_ = typed_node(std::move(typed));
  constant_ = constant_value(expression, operands);
  growth_ = growth_of(expression, growths);
  if (expression.kind == Kind::power) {
    // An exponent such as x - x + 9 is a number to GiNaC.
    const ex exponent = or_refusal([&] { return symbolic[1].evalf(); });
    if (GiNaC::is_a<GiNaC::numeric>(exponent)) {
      growth_.exponent *= std::max(1.0, GiNaC::abs(GiNaC::ex_to<GiNaC::numeric>(exponent)).to_double());
    }
    if (growth_.exponent > max_exponent)
      refuse("the formula has an exponent above the limit of {}", max_exponent);
  }
  require_modest(growth_);
  if (expression.kind == Kind::call && expression.text.starts_with("bessel")) {
    const double order = operands[0].constant().value_or(0.5);
    if (order != std::round(order) || std::abs(order) > max_bessel_order)
      refuse("a Bessel function's order must be a whole number up to {}", max_bessel_order);
    symbolic[0] = static_cast<int>(order);
  }
  symbolic_ = std::make_shared<ex>(or_refusal([&] { return combine(expression, symbolic); }));
}

std::map<std::string, Formula> Formula::variables(int dimension) {
  std::map<std::string, Formula> names{{"t", Formula(symbols::time())}};
  for (int axis = 0; axis < dimension; ++axis) {
    names.emplace(symbols::coordinates()[axis].get_name(), Formula(symbols::coordinates()[axis]));
  }
  for (auto& [name, variable] : names) variable.growth_.first_derivative = 1;
  names.emplace("nu", Formula(symbols::viscosity()));
  for (auto& [name, variable] : names) variable.typed_ = typed_name(name);
  return names;
}

Formula Formula::derivative(int axis) const {
  return {symbolic().diff(symbols::coordinates()[axis]), typed_derivative(typed_, axis)};
}

Formula Formula::time_derivative() const {
  return {symbolic().diff(symbols::time()), typed_derivative(typed_, 3)};
}

Formula Formula::bounded_derivative(int axis) const {
  Formula result;
  try {
    result = axis == 3 ? time_derivative() : derivative(axis);
  } catch (const std::domain_error&) {
    refuse("the formula has no derivative: it divides by zero");
  }
  // Further derivatives are taken to grow as this one did, or at least twofold.
  const double size = size_of(result.symbolic());
  const double ratio = std::max(2.0, size / size_of(symbolic()));
  result.growth_ = {size, ratio * size, ratio * ratio * size, growth_.exponent};
  require_modest(result.growth_);
  return result;
}

bool Formula::is_zero() const {
  return symbolic().is_zero();
}

Formula operator+(const Formula& a, const Formula& b) {
  return {a.symbolic() + b.symbolic(), typed_node({.kind = Kind::sum, .operands = {a.typed_, b.typed_}})};
}

Formula operator-(const Formula& a, const Formula& b) {
  return a + Formula(-b.symbolic(), typed_node({.kind = Kind::negative, .operands = {b.typed_}}));
}

Formula operator*(const Formula& a, const Formula& b) {
  return {a.symbolic() * b.symbolic(), typed_node({.kind = Kind::product, .operands = {a.typed_, b.typed_}})};
}

std::string formula_library_version() {
  return GINACLIB_VERSION;
}

Formulas with_gradient(const Formulas& components, int dimension) {
  Formulas all = components;
  for (const auto& component : components) {
    for (int axis = 0; axis < dimension; ++axis) all.push_back(component.derivative(axis));
  }
  return all;
}

}  // namespace nsverify
