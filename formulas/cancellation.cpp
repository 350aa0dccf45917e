#include "formulas/cancellation.hpp"

#include <cmath>

#include "formulas/symbols.hpp"

namespace nsverify {
namespace {

using GiNaC::ex;
using GiNaC::is_a;
using GiNaC::is_the_function;

// GiNaC multiplies out this many terms in about a tenth of a second.
constexpr double most_expanded_terms = 2e4;

class EulersFormulas : public GiNaC::map_function {
 public:
  ex operator()(const ex& expression) override {
    if (!is_a<GiNaC::function>(expression)) return expression.map(*this);
    const auto wave = [&](const ex& rate, int sign) {
      return (GiNaC::exp(rate * expression.op(0)) + sign * GiNaC::exp(-rate * expression.op(0))) / 2;
    };
    if (is_the_function<GiNaC::sin_SERIAL>(expression)) return wave(GiNaC::I, -1) / GiNaC::I;
    if (is_the_function<GiNaC::cos_SERIAL>(expression)) return wave(GiNaC::I, 1);
    if (is_the_function<GiNaC::sinh_SERIAL>(expression)) return wave(1, -1);
    if (is_the_function<GiNaC::cosh_SERIAL>(expression)) return wave(1, 1);
    return expression;
  }
};

// An upper bound, which also covers the arguments of functions.
double expanded_terms(const ex& expression) {
  if (is_a<GiNaC::power>(expression) && is_a<GiNaC::numeric>(expression.op(1)))
    return std::pow(expanded_terms(expression.op(0)),
                    std::ceil(GiNaC::abs(GiNaC::ex_to<GiNaC::numeric>(expression.op(1))).to_double()));
  double terms = is_a<GiNaC::add>(expression) ? 0 : 1;
  for (const ex& operand : expression) {
    const double part = expanded_terms(operand);
    if (part > most_expanded_terms) return part;
    if (is_a<GiNaC::add>(expression)) terms += part;
    if (is_a<GiNaC::mul>(expression)) terms *= part;
  }
  return terms;
}

ex with_one_exponential(const ex& term) {
  ex exponent = 0;
  ex rest = 1;
  for (const ex& factor :
       is_a<GiNaC::mul>(term) ? GiNaC::exvector(term.begin(), term.end()) : GiNaC::exvector{term}) {
    const bool is_power = is_a<GiNaC::power>(factor) && factor.op(1).info(GiNaC::info_flags::integer);
    const ex base = is_power ? factor.op(0) : factor;
    if (is_the_function<GiNaC::exp_SERIAL>(base)) {
      exponent += base.op(0) * (is_power ? factor.op(1) : 1);
    } else {
      rest *= factor;
    }
  }
  return rest * GiNaC::exp(exponent.expand());
}

bool cancels(const ex& expression) {
  const ex exponentials = EulersFormulas()(expression);
  if (expanded_terms(exponentials) > most_expanded_terms) return false;
  const ex expanded = exponentials.expand();
  if (!is_a<GiNaC::add>(expanded)) return expanded.is_zero();
  GiNaC::exvector terms;
  for (const ex& term : expanded) terms.push_back(with_one_exponential(term));
  return ex(GiNaC::add(terms)).is_zero();
}

}  // namespace

Formula zero_if_it_cancels(const Formula& formula) {
  try {
    return cancels(formula.symbolic()) ? Formula(0, formula.typed()) : formula;
  } catch (const std::domain_error&) {
    return formula;  // a divisor cancels, which the check of its values reports
  }
}

}  // namespace nsverify
