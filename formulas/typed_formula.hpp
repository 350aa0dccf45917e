// A formula as it was typed, which no simplification has touched.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "harness/support/expression.hpp"

namespace nsverify {

/// The nodes are those of `Expression`, and formulas share them. A derivative is not carried out: it is a
/// call of `diff` with one operand, whose `value` is the axis. Axis 3 is the time.
struct TypedFormula {
  using Pointer = std::shared_ptr<const TypedFormula>;

  Expression::Kind kind = Expression::Kind::number;
  double value = 0;
  std::string text{};
  std::vector<Pointer> operands{};
};

/// Returns null if an operand is null.
TypedFormula::Pointer typed_node(TypedFormula node);

TypedFormula::Pointer typed_name(const std::string& name);
TypedFormula::Pointer typed_derivative(const TypedFormula::Pointer& formula, int axis);

}  // namespace nsverify
