#include "formulas/balancing.hpp"

#include <algorithm>
#include <cmath>

namespace nsverify::symbols {
namespace {

using GiNaC::ex;
using GiNaC::ex_to;
using GiNaC::is_a;
using GiNaC::numeric;

// Sizes are in powers of ten. A sum that its coefficients raise by less stays as it is, as (2 x - 1)^3 does.
constexpr double harmless_size = 9;
// Five factors of this size still multiply to a double.
constexpr double extreme_size = 60;

unsigned bracket_serial() {
  static const unsigned serial = GiNaC::function::register_new(GiNaC::function_options("bracket", 1));
  return serial;
}

ex bracket(const ex& operand) {
  return GiNaC::function(bracket_serial(), is_bracket(operand) ? operand.op(0) : operand);
}

double decades_of(const numeric& number) {
  return number.is_zero() ? 0 : GiNaC::log(GiNaC::abs(number)).to_double() / std::log(10.0);
}

GiNaC::exvector factors_in(const ex& product) {
  return is_a<GiNaC::mul>(product) ? GiNaC::exvector(product.begin(), product.end())
                                   : GiNaC::exvector{product};
}

numeric coefficient_of(const ex& product) {
  const ex last = is_a<GiNaC::mul>(product) ? product.op(product.nops() - 1) : product;
  return is_a<numeric>(last) ? ex_to<numeric>(last) : 1;
}

// A factor as base and exponent.
std::pair<ex, ex> as_power(const ex& factor) {
  return is_a<GiNaC::power>(factor) ? std::pair(factor.op(0), factor.op(1)) : std::pair(factor, ex(1));
}

// The largest coefficient of a variable becomes 1.
ex scaled_sum(const ex& sum, const numeric& exponent) {
  numeric scale = 0;
  numeric largest = 0;
  for (const ex& term : sum) {
    largest = std::max(largest, GiNaC::abs(coefficient_of(term)));
    if (!is_a<numeric>(term)) scale = std::max(scale, GiNaC::abs(coefficient_of(term)));
  }
  const auto size_of = [&](const numeric& number) {
    return decades_of(number / sum.integer_content()) * std::abs(exponent.to_double());
  };
  return size_of(scale) < harmless_size && size_of(largest) < extreme_size ? sum
                                                                           : scale * bracket(sum / scale);
}

// A root of a product leaves the roots of its numbers as factors, of which only the product is modest.
ex with_merged_numbers(const ex& product) {
  GiNaC::exvector factors = factors_in(product);
  const auto is_root_of_number = [](const ex& factor) {
    return is_a<GiNaC::power>(factor) && is_a<numeric>(factor.op(0)) && is_a<numeric>(factor.op(1));
  };
  for (ex& factor : factors) {
    if (is_root_of_number(factor) && std::abs(decades_of(ex_to<numeric>(factor.op(0)))) > extreme_size)
      factor = factor.evalf();
  }
  return GiNaC::mul(factors);
}

// From the inside out, each sum in a product hands its scale to that product's coefficient.
class SumScaler : public GiNaC::map_function {
 public:
  ex operator()(const ex& expression) override {
    if (expression.nops() == 0) return expression;
    if (const auto known = done_.find(expression); known != done_.end()) return known->second;
    if (!is_a<GiNaC::mul>(expression) && !is_a<GiNaC::power>(expression))
      return done_[expression] = expression.map(*this);
    GiNaC::exvector factors = factors_in(expression);
    for (ex& factor : factors) {
      auto [base, exponent] = as_power(factor);
      base = (*this)(base);
      if (is_a<GiNaC::add>(base) && exponent.info(GiNaC::info_flags::integer))
        base = scaled_sum(base, ex_to<numeric>(exponent));
      factor = GiNaC::pow(base, (*this)(exponent));
    }
    return done_[expression] = with_merged_numbers(GiNaC::mul(factors));
  }

 private:
  GiNaC::exmap done_;
};

// As of a polynomial, in which every function counts as a variable.
double degree_of(const ex& expression) {
  if (is_a<numeric>(expression)) return 0;
  if (is_bracket(expression)) return degree_of(expression.op(0));
  if (is_a<GiNaC::power>(expression) && is_a<numeric>(expression.op(1)))
    return degree_of(expression.op(0)) * std::abs(ex_to<numeric>(expression.op(1)).to_double());
  if (!is_a<GiNaC::add>(expression) && !is_a<GiNaC::mul>(expression)) return 1;
  double degree = 0;
  for (const ex& operand : expression)
    degree =
        is_a<GiNaC::add>(expression) ? std::max(degree, degree_of(operand)) : degree + degree_of(operand);
  return degree;
}

// (x/1e-9)^40 is 1e360 x^40 to GiNaC. From the outside in, the factors take back such a coefficient, in
// powers of ten and in proportion to their degrees.
class CoefficientSpreader : public GiNaC::map_function {
 public:
  ex operator()(const ex& expression) override {
    if (expression.nops() == 0) return expression;
    if (const auto known = done_.find(expression); known != done_.end()) return known->second;
    const double size = decades_of(coefficient_of(expression));
    return done_[expression] =
               std::abs(size) > extreme_size ? spread(expression, size) : expression.map(*this);
  }

 private:
  static bool takes_a_share(const ex& factor) {
    const auto [base, exponent] = as_power(factor);
    return is_a<numeric>(exponent) && ex_to<numeric>(exponent).denom() <= 2 && degree_of(factor) > 0 &&
           (is_bracket(base) || degree_of(factor) > 1);
  }

  ex spread(const ex& product, double size) {
    GiNaC::exvector factors = factors_in(product);
    const auto is_divisor = [](const ex& factor) {
      return as_power(factor).second.info(GiNaC::info_flags::negative);
    };
    std::array<double, 2> degrees{};
    for (const ex& factor : factors)
      degrees[is_divisor(factor) ? 1 : 0] += takes_a_share(factor) ? degree_of(factor) : 0;
    // A change of units scales divisors as it does factors. Where their degrees nearly cancel, that would
    // make both extreme.
    const auto [above, below] = degrees;
    const double sign_below = 4 * std::abs(above - below) > above + below ? -1 : 1;
    const double size_per_degree = size / (above + sign_below * below);
    for (ex& factor : factors) {
      if (!takes_a_share(factor)) {
        factor = (*this)(factor);
        continue;
      }
      const auto [base, exponent] = as_power(factor);
      const auto& power = ex_to<numeric>(exponent);
      const double decades = size_per_degree * (is_divisor(factor) ? sign_below : 1) * degree_of(factor) /
                             power.numer().to_double();
      const numeric share = numeric(10).power(std::lround(decades) * power.denom());
      factor = GiNaC::pow(bracket((*this)(share * (is_bracket(base) ? base.op(0) : base))), exponent) /
               numeric(10).power(std::lround(decades) * power.numer());
    }
    return GiNaC::mul(factors);
  }

  GiNaC::exmap done_;
};

}  // namespace

ex balanced(const ex& expression) {
  return CoefficientSpreader()(SumScaler()(expression));
}

ex scale_of(const ex& product) {
  return GiNaC::abs(coefficient_of(SumScaler()(product)));
}

bool is_bracket(const ex& expression) {
  return is_a<GiNaC::function>(expression) &&
         ex_to<GiNaC::function>(expression).get_serial() == bracket_serial();
}

}  // namespace nsverify::symbols
