#include "formulas/typed_formula.hpp"

#include <algorithm>

namespace nsverify {

TypedFormula::Pointer typed_node(TypedFormula node) {
  if (std::ranges::count(node.operands, TypedFormula::Pointer()) > 0) return nullptr;
  return std::make_shared<const TypedFormula>(std::move(node));
}

TypedFormula::Pointer typed_name(const std::string& name) {
  return typed_node({.kind = Expression::Kind::name, .text = name});
}

TypedFormula::Pointer typed_derivative(const TypedFormula::Pointer& formula, int axis) {
  return typed_node({Expression::Kind::call, static_cast<double>(axis), "diff", {formula}});
}

}  // namespace nsverify
