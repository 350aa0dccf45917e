#include "formulas/symbols.hpp"

namespace nsverify::symbols {
namespace {

GiNaC::ex select_derivative(const GiNaC::ex& condition, const GiNaC::ex& a, const GiNaC::ex& b,
                            const GiNaC::symbol& variable) {
  return select(condition, a.diff(variable), b.diff(variable));
}

GiNaC::ex power_derivative(const GiNaC::ex& base, const GiNaC::ex& exponent, unsigned argument) {
  return argument == 0 ? exponent * power(base, exponent - 1) : power(base, exponent) * GiNaC::log(base);
}

template <int sign>
GiNaC::ex error_derivative(const GiNaC::ex& x, unsigned /*argument*/) {
  return sign * 2 / GiNaC::sqrt(GiNaC::Pi) * GiNaC::exp(-x * x);
}

// The recurrences for the derivatives of Bessel functions.
template <char kind>
GiNaC::ex bessel_derivative(const GiNaC::ex& order, const GiNaC::ex& x, const GiNaC::symbol& variable) {
  const GiNaC::ex lower = bessel(kind, order - 1, x);
  const GiNaC::ex upper = bessel(kind, order + 1, x);
  return (kind == 'i' ? lower + upper : kind == 'k' ? -lower - upper : lower - upper) / 2 * x.diff(variable);
}

template <char kind>
unsigned register_bessel() {
  return GiNaC::function::register_new(
      GiNaC::function_options(std::string("bessel") + kind, 2).expl_derivative_func(bessel_derivative<kind>));
}

bool is_root(const GiNaC::ex& factor) {
  return GiNaC::is_a<GiNaC::power>(factor) && factor.op(1).info(GiNaC::info_flags::rational) &&
         !factor.op(1).info(GiNaC::info_flags::integer);
}

class RootMerger : public GiNaC::map_function {
 public:
  GiNaC::ex operator()(const GiNaC::ex& expression) override {
    if (expression.nops() == 0) return expression;
    if (const auto known = done_.find(expression); known != done_.end()) return known->second;
    return done_[expression] = merged(expression.map(*this));
  }

 private:
  static GiNaC::ex merged(const GiNaC::ex& expression) {
    // sqrt(1/s) is likewise made 1/sqrt(s) for one sign.
    if (is_root(expression) && GiNaC::is_a<GiNaC::mul>(expression.op(0))) {
      const GiNaC::ex inverse = 1 / expression.op(0);
      if (GiNaC::is_a<GiNaC::add>(inverse)) return GiNaC::pow(inverse, -expression.op(1));
    }
    if (!GiNaC::is_a<GiNaC::mul>(expression)) return expression;
    GiNaC::exvector factors(expression.begin(), expression.end());
    for (GiNaC::ex& root : factors) {
      if (!is_root(root) || !GiNaC::is_a<GiNaC::add>(root.op(0))) continue;
      const GiNaC::ex opposite = -root.op(0);
      for (GiNaC::ex& factor : factors) {
        const bool is_power = GiNaC::is_a<GiNaC::power>(factor);
        const GiNaC::ex count = is_power ? factor.op(1) : 1;
        if (!count.info(GiNaC::info_flags::integer) || !(is_power ? factor.op(0) : factor).is_equal(opposite))
          continue;
        root = GiNaC::pow(root.op(0), root.op(1) + count);
        factor = GiNaC::pow(-1, count);
      }
    }
    return GiNaC::mul(factors);
  }

  GiNaC::exmap done_;
};

}  // namespace

const std::array<GiNaC::realsymbol, 3>& coordinates() {
  static const std::array symbols{GiNaC::realsymbol("x"), GiNaC::realsymbol("y"), GiNaC::realsymbol("z")};
  return symbols;
}

const GiNaC::realsymbol& time() {
  static const GiNaC::realsymbol symbol("t");
  return symbol;
}

const GiNaC::realsymbol& viscosity() {
  static const GiNaC::realsymbol symbol("nu");
  return symbol;
}

GiNaC::ex select(const GiNaC::ex& condition, const GiNaC::ex& a, const GiNaC::ex& b) {
  static const unsigned serial =
      GiNaC::function::register_new(GiNaC::function_options("if", 3).expl_derivative_func(select_derivative));
  return a.is_equal(b) ? a : GiNaC::ex(GiNaC::function(serial, condition, a, b));
}

GiNaC::ex power(const GiNaC::ex& base, const GiNaC::ex& exponent) {
  static const unsigned serial =
      GiNaC::function::register_new(GiNaC::function_options("pow", 2).derivative_func(power_derivative));
  if (GiNaC::is_a<GiNaC::numeric>(exponent) || GiNaC::is_a<GiNaC::numeric>(base.evalf()))
    return GiNaC::pow(base, exponent);
  return GiNaC::function(serial, base, exponent);
}

GiNaC::ex error_function(const std::string& name, const GiNaC::ex& x) {
  using GiNaC::function_options;
  static const std::array serials{
      GiNaC::function::register_new(function_options("erf", 1).derivative_func(error_derivative<1>)),
      GiNaC::function::register_new(function_options("erfc", 1).derivative_func(error_derivative<-1>))};
  return GiNaC::function(serials[name == "erf" ? 0 : 1], x);
}

GiNaC::ex bessel(char kind, const GiNaC::ex& order, const GiNaC::ex& x) {
  static const std::array serials{register_bessel<'j'>(), register_bessel<'y'>(), register_bessel<'i'>(),
                                  register_bessel<'k'>()};
  const int n = GiNaC::ex_to<GiNaC::numeric>(order).to_int();
  const int sign = n < 0 && n % 2 != 0 && (kind == 'j' || kind == 'y') ? -1 : 1;
  return sign * GiNaC::function(serials.at(std::string_view("jyik").find(kind)), std::abs(n), x);
}

GiNaC::ex with_merged_roots(const GiNaC::ex& expression) {
  return RootMerger()(expression);
}

}  // namespace nsverify::symbols
