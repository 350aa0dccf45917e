#include "problems/symbols.hpp"

namespace nsverify::symbols {
namespace {

GiNaC::ex select_derivative(const GiNaC::ex& condition, const GiNaC::ex& a, const GiNaC::ex& b,
                            const GiNaC::symbol& variable) {
  return select(condition, a.diff(variable), b.diff(variable));
}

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

}  // namespace nsverify::symbols
