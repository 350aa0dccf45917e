// Arithmetic and derivatives of formulas, within limits on their size.
#pragma once

#include <string>

#include "formulas/formula.hpp"

namespace nsverify {

/// The limit on the terms and factors of one formula, written out in full.
constexpr double max_formula_parts = 1e5;

/// Measures each result, and throws InputError before a step that would take long.
class BoundedAlgebra {
 public:
  /// A new one at each call.
  static Formula parameter(const std::string& name);

  /// The operation at the top of `expression`, on other operands.
  Formula apply(const Expression& expression, const Formulas& operands);

  Formula sum(const Formulas& terms);
  Formula product(const Formulas& factors);
  Formula difference(const Formula& a, const Formula& b);
  Formula reciprocal(const Formula& a);

  /// Axis 3 is the time.
  Formula derivative(const Formula& formula, int axis);

 private:
  struct Extent {
    double parts = 1;
    double derivative_parts = 0;  ///< an estimate
    bool has_root = false;
  };

  Extent measure(const GiNaC::ex& expression, const GiNaC::ex& variable, int depth);
  Formula checked(const Formula& formula);

  double work_ = 0;
};

}  // namespace nsverify
