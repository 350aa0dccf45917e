// Scalars, vectors and tensors of formulas, and the operators on them.
#pragma once

#include <string>
#include <vector>

#include "formulas/bounded_algebra.hpp"

namespace nsverify {

struct SymbolicTensor {
  std::vector<int> shape{};  ///< empty for a scalar. No extent is 1, so in 1D a vector is a scalar.
  Formulas components{};     ///< row by row

  int rank() const { return static_cast<int>(shape.size()); }

  /// "a scalar", "a vector of 2", "a 2x2 tensor".
  std::string kind() const;
};

/// A derivative's index comes last: grad(u)[i][j] is du_i/dx_j, and div sums over the last index. What does
/// not fit throws InputError.
class TensorCalculus {
 public:
  using Field = SymbolicTensor;
  using Fields = std::vector<Field>;

  /// `has_nabla_grad` tells whether any formula of the system calls it. If it `is_axisymmetric`, the three
  /// axes are r, theta and z, and the variable x is r.
  TensorCalculus(int dimension, bool has_nabla_grad, bool is_axisymmetric = false)
      : dimension_(dimension), has_nabla_grad_(has_nabla_grad), is_axisymmetric_(is_axisymmetric) {}

  /// The operators that a formula may call, besides `diff` and the functions of scalars.
  static Strings operator_names();

  /// The operation at the top of `expression`, on the values of its operands.
  Field apply(const Expression& expression, const Fields& operands);

  Field identity() const;
  Field transpose(const Field& a);

  /// Either side may be a plain 0.
  Field difference(const Field& a, const Field& b);

 private:
  struct Operator;
  static const std::vector<Operator>& operators();

  Field call(const Expression& expression, const Fields& operands);
  Field by_component(const Expression& expression, const Fields& operands);
  Field times(const Field& a, const Field& b);
  Field diff(const Field& a, int axis);
  Formula slope(const Field& a, int component, int axis);
  Field grad(const Field& a);
  Field div(const Field& a);
  Field nabla_grad(const Field& a);
  Field nabla_div(const Field& a);
  Field curl(const Field& a);
  Field laplace(const Field& a);
  Field dot(const Field& a, const Field& b);
  Field contracted(const Field& a, const Field& b);
  Field inner(const Field& a, const Field& b);
  Field outer(const Field& a, const Field& b);
  Field cross(const Field& a, const Field& b);
  Field sym(const Field& a);
  Field trace(const Field& a);
  Field norm(const Field& a);
  Field det(const Field& a);
  Field inv(const Field& a);
  Field eye(const Field& size);
  Formula cofactor(const Field& a, int row, int column);
  int side_of_square(const Field& a, std::string_view name) const;

  int dimension_;
  bool has_nabla_grad_;
  bool is_axisymmetric_;
  BoundedAlgebra algebra_;
};

}  // namespace nsverify
