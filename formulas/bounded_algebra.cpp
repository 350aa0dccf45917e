#include "formulas/bounded_algebra.hpp"

#include "formulas/symbols.hpp"
#include "formulas/typed_formula.hpp"
#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

constexpr double max_parts_in_all = 3e6;
constexpr int max_depth_of_result = 400;
constexpr int max_power = 1000;
// Each divisor of 17 digits in a sum adds 56 bits to their common denominator, and a square doubles that.
constexpr int max_bits = 40000;

void require_parts_within(double parts, double limit) {
  if (parts > limit)
    refuse("the result would have more than the limit of {:g} terms and factors; choose a simpler solution",
           limit);
}

// GiNaC's numbers are exact, so powers of powers would fill the memory.
void require_modest_number(const GiNaC::ex& expression) {
  if (GiNaC::is_a<GiNaC::power>(expression) && GiNaC::is_a<GiNaC::numeric>(expression.op(1)) &&
      GiNaC::abs(GiNaC::ex_to<GiNaC::numeric>(expression.op(1))) > max_power)
    refuse("the formula has an exponent above the limit of {}", max_power);
  if (!GiNaC::is_a<GiNaC::numeric>(expression)) return;
  const auto& number = GiNaC::ex_to<GiNaC::numeric>(expression);
  if (!number.is_real()) refuse("the formula is not real");
  if (number.numer().int_length() > max_bits || number.denom().int_length() > max_bits)
    refuse("the formula has a number with more than the limit of {} bits", max_bits);
}

}  // namespace

Formula BoundedAlgebra::parameter(const std::string& name) {
  return {GiNaC::realsymbol(name), typed_name(name)};
}

Formula BoundedAlgebra::apply(const Expression& expression, const Formulas& operands) {
  Expression step{.kind = expression.kind, .value = expression.value, .text = expression.text};
  std::map<std::string, Formula> names;
  for (const Formula& operand : operands) {
    step.operands.push_back({.kind = Expression::Kind::name, .text = std::to_string(names.size())});
    // The operand's estimates of growth are dropped, since they allow for two more derivatives.
    names.emplace(step.operands.back().text,
                  operand.constant() ? operand : Formula(operand.symbolic(), operand.typed()));
  }
  return checked(Formula(step, names));
}

Formula BoundedAlgebra::sum(const Formulas& terms) {
  return apply({.kind = Expression::Kind::sum}, terms);
}

Formula BoundedAlgebra::product(const Formulas& factors) {
  return apply({.kind = Expression::Kind::product}, factors);
}

Formula BoundedAlgebra::difference(const Formula& a, const Formula& b) {
  return checked(a - b);
}

Formula BoundedAlgebra::reciprocal(const Formula& a) {
  return apply({.kind = Expression::Kind::reciprocal}, {a});
}

Formula BoundedAlgebra::derivative(const Formula& formula, int axis) {
  const GiNaC::realsymbol& variable = axis == 3 ? symbols::time() : symbols::coordinates().at(axis);
  // Terms may cancel or merge, so the estimate has a wider limit than the result.
  if (measure(formula.symbolic(), variable, 0).derivative_parts > 4 * max_formula_parts)
    require_parts_within(4 * max_formula_parts, max_formula_parts);
  try {
    return checked(axis == 3 ? formula.time_derivative() : formula.derivative(axis));
  } catch (const std::domain_error&) {
    refuse("the formula has no derivative: it divides by zero");
  }
}

BoundedAlgebra::Extent BoundedAlgebra::measure(const GiNaC::ex& expression, const GiNaC::ex& variable,
                                               int depth) {
  require_parts_within(++work_, max_parts_in_all);
  if (depth > max_depth_of_result)
    refuse("the result is nested deeper than the limit of {}", max_depth_of_result);
  require_modest_number(expression);
  Extent whole{.derivative_parts = expression.is_equal(variable) ? 1.0 : 0.0,
               .has_root = GiNaC::is_a<GiNaC::power>(expression) &&
                           !expression.op(1).info(GiNaC::info_flags::integer)};
  double varying = 0;
  for (const GiNaC::ex& operand : expression) {
    const Extent part = measure(operand, variable, depth + 1);
    whole.parts += part.parts;
    whole.derivative_parts += part.derivative_parts;
    whole.has_root = whole.has_root || part.has_root;
    varying += part.derivative_parts > 0 ? 1 : 0;
  }
  // By the product and chain rules, each derivative of an operand comes with a copy of the whole.
  if (!GiNaC::is_a<GiNaC::add>(expression)) whole.derivative_parts += varying * whole.parts;
  return whole;
}

Formula BoundedAlgebra::checked(const Formula& formula) {
  const Extent extent = measure(formula.symbolic(), symbols::time(), 0);
  require_parts_within(extent.parts, max_formula_parts);
  return extent.has_root && !formula.constant()
             ? Formula(symbols::with_merged_roots(formula.symbolic()), formula.typed())
             : formula;
}

}  // namespace nsverify
