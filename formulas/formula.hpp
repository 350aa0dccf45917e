// Symbolic formulas and their derivatives.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "harness/support/expression.hpp"

namespace GiNaC {
class ex;  // NOLINT(readability-identifier-naming)
}

namespace nsverify {

struct TypedFormula;

/// A formula is refused if its second derivatives would have more terms and factors than this.
constexpr double max_derivative_size = 1e6;

/// A symbolic function of x, y, z, t and the viscosity nu.
class Formula {
 public:
  /// Estimates, made before any symbolic work, of how much there will be.
  struct Growth {
    double size = 1;
    double first_derivative = 0;
    double second_derivative = 0;
    double exponent = 1;  ///< the product of nested constant exponents
  };

  Formula();
  explicit Formula(const GiNaC::ex& symbolic);
  Formula(const GiNaC::ex& symbolic, std::shared_ptr<const TypedFormula> typed);

  /// `names` gives each name in the expression but pi its meaning. Throws InputError.
  Formula(const Expression& expression, const std::map<std::string, Formula>& names);

  /// x, y and z (as far as the dimension goes), t and nu.
  static std::map<std::string, Formula> variables(int dimension);

  Formula derivative(int axis) const;
  Formula time_derivative() const;

  /// The result can be differentiated twice more. Axis 3 is the time. Throws InputError past the limit.
  Formula bounded_derivative(int axis) const;

  bool is_zero() const;

  /// Its value, if it depends on no variable.
  std::optional<double> constant() const { return constant_; }
  const GiNaC::ex& symbolic() const { return *symbolic_; }

  /// The steps that made it, by which its symbolic form is checked. Null if it was made of that form alone.
  const std::shared_ptr<const TypedFormula>& typed() const { return typed_; }

  friend Formula operator+(const Formula& a, const Formula& b);
  friend Formula operator-(const Formula& a, const Formula& b);
  friend Formula operator*(const Formula& a, const Formula& b);

 private:
  std::shared_ptr<const GiNaC::ex> symbolic_;
  std::shared_ptr<const TypedFormula> typed_;
  Growth growth_;
  std::optional<double> constant_;
};

std::string formula_library_version();

/// The components of a vector.
using Formulas = std::vector<Formula>;

/// The components, and then the derivatives of each in turn.
Formulas with_gradient(const Formulas& components, int dimension);

}  // namespace nsverify
