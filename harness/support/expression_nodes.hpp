// Builds the nodes of a formula's tree, for its parser.
#pragma once

#include <fmt/format.h>
#include <utility>

#include "harness/support/expression.hpp"

namespace nsverify::syntax {

using Kind = Expression::Kind;

template <class... Operands>
Expression node(Kind kind, Operands&&... operands) {
  Expression result{.kind = kind};
  (result.operands.push_back(std::forward<Operands>(operands)), ...);
  return result;
}

template <class... Operands>
Expression call_of(std::string function, Operands&&... operands) {
  Expression result = node(Kind::call, std::forward<Operands>(operands)...);
  result.text = std::move(function);
  return result;
}

inline Expression constant(double value) {
  return {.value = value, .text = fmt::format("{}", value)};
}

/// A comparison is 1 where it holds and 0 elsewhere, as in MATLAB and NumPy.
inline bool is_condition(const Expression& expression) {
  const auto is_truth_value = [](const Expression& branch) {
    return is_condition(branch) || (branch.kind == Kind::number && (branch.value == 0 || branch.value == 1));
  };
  return expression.kind == Kind::call && expression.text == "if" && is_truth_value(expression.operands[1]) &&
         is_truth_value(expression.operands[2]);
}

inline Expression chosen_by(Expression condition, Expression where_true, Expression elsewhere) {
  auto& branches = condition.operands;
  if (branches[1].kind != Kind::number || branches[2].kind != Kind::number ||
      branches[1].value == branches[2].value)
    return call_of("if", std::move(condition), std::move(where_true), std::move(elsewhere));
  if (branches[1].value == 0) std::swap(where_true, elsewhere);
  return call_of("if", std::move(branches[0]), std::move(where_true), std::move(elsewhere));
}

}  // namespace nsverify::syntax
