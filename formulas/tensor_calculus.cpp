#include "formulas/tensor_calculus.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "formulas/parsed_system.hpp"
#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

constexpr std::size_t max_components = 100;

SymbolicTensor shaped(std::vector<int> shape, Formulas components) {
  if (components.size() > max_components)
    refuse("a field has more than the limit of {} components", max_components);
  std::erase(shape, 1);
  return {std::move(shape), std::move(components)};
}

Formula number_formula(double value) {
  return {Expression{.value = value}, {}};
}

std::vector<int> followed_by(std::vector<int> shape, const std::vector<int>& more) {
  shape.insert(shape.end(), more.begin(), more.end());
  return shape;
}

SymbolicTensor stacked(const std::vector<SymbolicTensor>& rows) {
  Formulas components;
  for (const auto& row : rows) {
    if (row.shape != rows[0].shape) refuse("a list holds {} and {}", rows[0].kind(), row.kind());
    components.insert(components.end(), row.components.begin(), row.components.end());
    if (components.size() > max_components) break;
  }
  return shaped(followed_by({static_cast<int>(rows.size())}, rows[0].shape), components);
}

SymbolicTensor row_of(const SymbolicTensor& a, const SymbolicTensor& index) {
  const int count = a.rank() == 0 ? 1 : a.shape[0];
  const double at = index.rank() == 0 ? index.components[0].constant().value_or(-1) : -1;
  if (at < 0 || at >= count || at != std::floor(at))
    refuse("an index of {} is a whole number from 0 to {}", a.kind(), count - 1);
  if (a.rank() == 0) return a;
  const auto length = std::ssize(a.components) / count;
  const auto first = a.components.begin() + static_cast<int>(at) * length;
  return {{a.shape.begin() + 1, a.shape.end()}, {first, first + length}};
}

}  // namespace

std::string SymbolicTensor::kind() const {
  if (rank() < 2) return rank() == 0 ? "a scalar" : fmt::format("a vector of {}", shape[0]);
  return fmt::format("a {} tensor", fmt::join(shape, "x"));
}

struct TensorCalculus::Operator {
  std::string_view name;
  Field (TensorCalculus::*unary)(const Field&) = nullptr;
  Field (TensorCalculus::*binary)(const Field&, const Field&) = nullptr;
};

const std::vector<TensorCalculus::Operator>& TensorCalculus::operators() {
  using Self = TensorCalculus;
  static const std::vector<Operator> all{{"grad", &Self::grad},
                                         {"div", &Self::div},
                                         {"nabla_grad", &Self::nabla_grad},
                                         {"nabla_div", &Self::nabla_div},
                                         {"curl", &Self::curl},
                                         {"laplace", &Self::laplace},
                                         {"laplacian", &Self::laplace},
                                         {"dot", nullptr, &Self::dot},
                                         {"inner", nullptr, &Self::inner},
                                         {"outer", nullptr, &Self::outer},
                                         {"cross", nullptr, &Self::cross},
                                         {"transpose", &Self::transpose},
                                         {"sym", &Self::sym},
                                         {"tr", &Self::trace},
                                         {"trace", &Self::trace},
                                         {"norm", &Self::norm},
                                         {"det", &Self::det},
                                         {"inv", &Self::inv},
                                         {"identity", &Self::eye},
                                         {"eye", &Self::eye}};
  return all;
}

Strings TensorCalculus::operator_names() {
  return names_of(operators());
}

SymbolicTensor TensorCalculus::apply(const Expression& expression, const Fields& operands) {
  using enum Expression::Kind;
  const bool are_scalars = std::ranges::all_of(operands, [](const Field& a) { return a.rank() == 0; });
  if (expression.kind == call) return this->call(expression, operands);
  if (are_scalars || expression.kind == sum || expression.kind == negative)
    return by_component(expression, operands);
  if (expression.kind == reciprocal) refuse("it divides by {}", operands[0].kind());
  if (expression.kind == power)
    refuse("a power takes scalars, not {} and {}; see dot and norm", operands[0].kind(), operands[1].kind());
  Field result = operands[0];
  for (std::size_t i = 1; i < operands.size(); ++i) result = times(result, operands[i]);
  return result;
}

SymbolicTensor TensorCalculus::call(const Expression& expression, const Fields& operands) {
  const std::string& name = expression.text;
  if (name == "[,]") return stacked(operands);
  if (name == "[]") return row_of(operands[0], operands[1]);
  if (name == "diff")
    return diff(operands[0], static_cast<int>(std::string_view("xyzt").find(expression.operands[1].text)));
  // UFL's dot(u, nabla_grad(u)) is the convection, and so is our dot(u, grad(u)), which UFL reads otherwise.
  if (name == "dot" && has_nabla_grad_ && operands.size() == 2 && operands[0].rank() == 1 &&
      operands[1].rank() > 1) {
    if (!has_call(expression.operands[1], "nabla_grad"))
      refuse("beside nabla_grad, dot(v, A) could mean A v or v^T A; write A*v or A.T*v");
    return contracted(operands[0], operands[1]);
  }
  if (const auto found = std::ranges::find(operators(), name, &Operator::name); found != operators().end()) {
    const std::size_t wanted = found->unary != nullptr ? 1 : 2;
    if (operands.size() != wanted)
      refuse("{} takes {}, not {}", name, counted(wanted, "argument"), operands.size());
    return wanted == 1 ? (this->*found->unary)(operands[0])
                       : (this->*found->binary)(operands[0], operands[1]);
  }
  for (const Field& operand : operands) {
    if (operand.rank() > 0)
      refuse("{} takes scalars, not {}; u[0] is a component, and norm(u) the length", name, operand.kind());
  }
  return by_component(expression, operands);
}

SymbolicTensor TensorCalculus::by_component(const Expression& expression, const Fields& operands) {
  if (operands.empty()) return {{}, {algebra_.apply(expression, {})}};
  for (const Field& operand : operands) {
    if (operand.shape != operands[0].shape) refuse("it adds {} and {}", operands[0].kind(), operand.kind());
  }
  Field result{operands[0].shape};
  for (std::size_t i = 0; i < operands[0].components.size(); ++i) {
    Formulas parts;
    for (const Field& operand : operands) parts.push_back(operand.components[i]);
    result.components.push_back(algebra_.apply(expression, parts));
  }
  return result;
}

SymbolicTensor TensorCalculus::difference(const Field& a, const Field& b) {
  const auto is_zero = [](const Field& side) {
    return side.rank() == 0 && side.components[0].constant() == 0.0;
  };
  if (is_zero(b)) return a;
  Field opposite = by_component({.kind = Expression::Kind::negative}, {b});
  if (is_zero(a)) return opposite;
  if (a.shape != b.shape) refuse("one side is {}, and the other {}", a.kind(), b.kind());
  return by_component({.kind = Expression::Kind::sum}, {a, opposite});
}

SymbolicTensor TensorCalculus::times(const Field& a, const Field& b) {
  if (a.rank() == 0 || b.rank() == 0) return outer(a, b);
  if (a.rank() == 1) refuse("it multiplies {} by {}; write dot, outer or cross", a.kind(), b.kind());
  return dot(a, b);
}

SymbolicTensor TensorCalculus::diff(const Field& a, int axis) {
  Field result{a.shape};
  for (const Formula& component : a.components)
    result.components.push_back(algebra_.derivative(component, axis));
  return result;
}

// Along theta only the unit vectors change: e_r turns into e_theta, and e_theta into -e_r, at the rate 1/r.
Formula TensorCalculus::slope(const Field& a, int component, int axis) {
  if (!is_axisymmetric_ || axis != 1) return algebra_.derivative(a.components[component], axis);
  if (std::ranges::count(a.shape, 3) < a.rank()) refuse("{} has no axisymmetric derivative", a.kind());
  Formula turn;
  for (int stride = 1; stride < std::ssize(a.components); stride *= 3) {
    const int index = component / stride % 3;
    if (index == 0) turn = algebra_.difference(turn, a.components[component + stride]);
    if (index == 1) turn = algebra_.sum({turn, a.components[component - stride]});
  }
  return algebra_.product({turn, algebra_.reciprocal(Formula::variables(1).at("x"))});
}

SymbolicTensor TensorCalculus::grad(const Field& a) {
  Formulas components;
  for (int component = 0; component < std::ssize(a.components); ++component) {
    for (int axis = 0; axis < dimension_; ++axis) components.push_back(slope(a, component, axis));
  }
  return shaped(followed_by(a.shape, {dimension_}), components);
}

SymbolicTensor TensorCalculus::div(const Field& a) {
  if (dimension_ == 1) return diff(a, 0);
  if (a.rank() == 0 || a.shape.back() != dimension_)
    refuse("in {0} dimensions, div takes a vector of {0} or a tensor with such rows, not {1}", dimension_,
           a.kind());
  Field result{{a.shape.begin(), a.shape.end() - 1}};
  for (int first = 0; first < std::ssize(a.components); first += dimension_) {
    Formulas terms;
    for (int axis = 0; axis < dimension_; ++axis) terms.push_back(slope(a, first + axis, axis));
    result.components.push_back(algebra_.sum(terms));
  }
  return result;
}

SymbolicTensor TensorCalculus::nabla_grad(const Field& a) {
  Fields rows;
  for (int axis = 0; axis < dimension_; ++axis) {
    Field& row = rows.emplace_back(Field{a.shape});
    for (int component = 0; component < std::ssize(a.components); ++component)
      row.components.push_back(slope(a, component, axis));
  }
  return stacked(rows);
}

SymbolicTensor TensorCalculus::nabla_div(const Field& a) {
  return div(a.rank() > 1 ? transpose(a) : a);
}

SymbolicTensor TensorCalculus::curl(const Field& a) {
  if (is_axisymmetric_ && a.rank() == 0) return curl({{3}, {{}, a.components[0], {}}});
  const auto slope = [&](int component, int axis) { return this->slope(a, component % 3, axis % 3); };
  const auto about = [&](int axis) {
    return algebra_.difference(slope(axis + 2, axis + 1), slope(axis + 1, axis + 2));
  };
  if (dimension_ == 2 && a.rank() == 0) return {{2}, {slope(0, 1), algebra_.difference({}, slope(0, 0))}};
  if (a.shape != std::vector{dimension_})
    refuse("curl takes a scalar or a vector of 2 components in 2D, and a vector of 3 in 3D; this is {} in {}",
           a.kind(), counted(dimension_, "dimension"));
  return dimension_ == 2 ? Field{{}, {about(2)}} : Field{{3}, {about(0), about(1), about(2)}};
}

SymbolicTensor TensorCalculus::laplace(const Field& a) {
  if (is_axisymmetric_) return div(grad(a));
  Fields terms;
  for (int axis = 0; axis < dimension_; ++axis) terms.push_back(diff(diff(a, axis), axis));
  return by_component({.kind = Expression::Kind::sum}, terms);
}

SymbolicTensor TensorCalculus::dot(const Field& a, const Field& b) {
  if (dimension_ == 1 && (a.rank() == 0 || b.rank() == 0)) return outer(a, b);
  // This makes dot(u, grad(u)) the convection, as dot(grad(u), u) is.
  return a.rank() == 1 && b.rank() > 1 ? contracted(b, a) : contracted(a, b);
}

// Sums over the last index of a and the first of b.
SymbolicTensor TensorCalculus::contracted(const Field& a, const Field& b) {
  if (a.rank() == 0 || b.rank() == 0 || a.shape.back() != b.shape[0])
    refuse("there is no dot product of {} and {}", a.kind(), b.kind());
  const std::size_t length = b.shape[0];
  const std::size_t columns = b.components.size() / length;
  Formulas components;
  for (std::size_t row = 0; row < a.components.size() / length; ++row) {
    for (std::size_t column = 0; column < columns; ++column) {
      Formulas terms;
      for (std::size_t k = 0; k < length; ++k)
        terms.push_back(
            algebra_.product({a.components[row * length + k], b.components[k * columns + column]}));
      components.push_back(algebra_.sum(terms));
    }
  }
  return shaped(followed_by({a.shape.begin(), a.shape.end() - 1}, {b.shape.begin() + 1, b.shape.end()}),
                components);
}

SymbolicTensor TensorCalculus::inner(const Field& a, const Field& b) {
  if (a.shape != b.shape) refuse("there is no inner product of {} and {}", a.kind(), b.kind());
  return {{}, {algebra_.sum(by_component({.kind = Expression::Kind::product}, {a, b}).components)}};
}

SymbolicTensor TensorCalculus::outer(const Field& a, const Field& b) {
  Formulas components;
  for (const Formula& first : a.components) {
    for (const Formula& second : b.components) components.push_back(algebra_.product({first, second}));
  }
  return shaped(followed_by(a.shape, b.shape), components);
}

// In 2D a scalar stands for a vector along z, as it does for curl.
SymbolicTensor TensorCalculus::cross(const Field& a, const Field& b) {
  const auto in_space = [&](const Field& field) {
    Formulas components = field.components;
    if (field.rank() == 0) components.insert(components.begin(), 2, Formula());
    components.resize(3);
    return components;
  };
  const auto is_planar = [](const Field& field) { return field.components.size() <= 2; };
  const bool are_planar = is_planar(a) && is_planar(b) && a.rank() + b.rank() > 0;
  if (!are_planar && (a.shape != std::vector{3} || b.shape != a.shape))
    refuse("there is no cross product of {} and {}", a.kind(), b.kind());
  const Formulas u = in_space(a);
  const Formulas v = in_space(b);
  const auto along = [&](int axis) {
    const int j = (axis + 1) % 3;
    const int k = (axis + 2) % 3;
    return algebra_.difference(algebra_.product({u[j], v[k]}), algebra_.product({u[k], v[j]}));
  };
  if (!are_planar) return {{3}, {along(0), along(1), along(2)}};
  return a.rank() == b.rank() ? Field{{}, {along(2)}} : Field{{2}, {along(0), along(1)}};
}

int TensorCalculus::side_of_square(const Field& a, std::string_view name) const {
  if (dimension_ == 1 && a.rank() == 0) return 1;
  if (a.rank() != 2 || a.shape[0] != a.shape[1] || a.shape[0] > 3)
    refuse("{} takes a 2x2 or 3x3 tensor, not {}", name, a.kind());
  return a.shape[0];
}

SymbolicTensor TensorCalculus::transpose(const Field& a) {
  if (dimension_ == 1 && a.rank() == 0) return a;
  if (a.rank() != 2) refuse("transpose takes a tensor with rows and columns, not {}", a.kind());
  Field result{{a.shape[1], a.shape[0]}};
  for (int column = 0; column < a.shape[1]; ++column) {
    for (int row = 0; row < a.shape[0]; ++row)
      result.components.push_back(a.components[row * a.shape[1] + column]);
  }
  return result;
}

SymbolicTensor TensorCalculus::sym(const Field& a) {
  side_of_square(a, "sym");
  return outer({{}, {number_formula(0.5)}}, by_component({.kind = Expression::Kind::sum}, {a, transpose(a)}));
}

SymbolicTensor TensorCalculus::trace(const Field& a) {
  const int side = side_of_square(a, "the trace");
  Formulas diagonal;
  for (int i = 0; i < side; ++i) diagonal.push_back(a.components[i * side + i]);
  return {{}, {algebra_.sum(diagonal)}};
}

SymbolicTensor TensorCalculus::norm(const Field& a) {
  const bool is_scalar = a.rank() == 0;
  return by_component({.kind = Expression::Kind::call, .text = is_scalar ? "abs" : "sqrt"},
                      {is_scalar ? a : inner(a, a)});
}

Formula TensorCalculus::cofactor(const Field& a, int row, int column) {
  if (a.rank() == 0) return number_formula(1);
  const int side = a.shape[0];
  const auto at = [&](int down, int right) {
    return a.components[(row + down) % side * side + (column + right) % side];
  };
  if (side == 2) return row == column ? at(1, 1) : algebra_.difference({}, at(1, 1));
  return algebra_.difference(algebra_.product({at(1, 1), at(2, 2)}), algebra_.product({at(1, 2), at(2, 1)}));
}

SymbolicTensor TensorCalculus::det(const Field& a) {
  const int side = side_of_square(a, "det");
  Formulas terms;
  for (int column = 0; column < side; ++column)
    terms.push_back(algebra_.product({a.components[column], cofactor(a, 0, column)}));
  return {{}, {algebra_.sum(terms)}};
}

SymbolicTensor TensorCalculus::inv(const Field& a) {
  const int side = side_of_square(a, "inv");
  const Formula factor = algebra_.reciprocal(det(a).components[0]);
  Field result{a.shape};
  for (int i = 0; i < side * side; ++i)
    result.components.push_back(algebra_.product({factor, cofactor(a, i % side, i / side)}));
  return result;
}

SymbolicTensor TensorCalculus::identity() const {
  Formulas components;
  for (int i = 0; i < dimension_ * dimension_; ++i)
    components.push_back(number_formula(i % (dimension_ + 1) == 0 ? 1 : 0));
  return shaped({dimension_, dimension_}, components);
}

SymbolicTensor TensorCalculus::eye(const Field& size) {
  if (size.rank() > 0 || size.components[0].constant() != dimension_)
    refuse("the identity's argument is the dimension, which is {} here; I needs none", dimension_);
  return identity();
}

}  // namespace nsverify
