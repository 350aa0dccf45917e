// Arithmetic on truncated Taylor series, which differentiates with numbers alone.
#pragma once

#include <array>
#include <string_view>
#include <vector>

namespace nsverify {

/// A number, with a generous bound on what rounding may have done to it.
struct Rounded {
  double value = 0;
  double error = 0;

  /// A decimal or a coordinate. Only a whole number is exact.
  static Rounded given(double value);

  /// False after an overflow, at a pole or a kink, and outside a function's domain.
  bool is_known() const;
};

/// The Taylor coefficients of a function of x, y, z and t at one point, up to an order in each variable.
/// Sums, products and functions of series give the coefficients of the result, so a derivative needs no step
/// size, and a thin layer or an odd unit costs no accuracy. Operands must have equal orders.
class TaylorSeries {
 public:
  using Orders = std::array<int, 4>;

  TaylorSeries(const Orders& orders, Rounded constant);
  static TaylorSeries variable(const Orders& orders, int axis, Rounded value);
  static TaylorSeries unknown(const Orders& orders);

  Rounded value() const { return coefficients_[0]; }

  /// Its order along `axis` is one less.
  TaylorSeries derivative(int axis) const;

  TaylorSeries operator-() const;
  friend TaylorSeries operator+(TaylorSeries a, const TaylorSeries& b);
  friend TaylorSeries operator*(const TaylorSeries& a, const TaylorSeries& b);

  TaylorSeries power(Rounded exponent) const;
  TaylorSeries power(const TaylorSeries& exponent) const;

  /// One of `math_functions()`, other than abs.
  TaylorSeries function(std::string_view name) const;
  TaylorSeries bessel(char kind, double order) const;

  /// atan2 of this and `x`.
  TaylorSeries angle_with(const TaylorSeries& x) const;

 private:
  TaylorSeries constant(double value) const { return {orders_, Rounded::given(value)}; }
  int total_order() const;
  Orders powers_at(std::size_t index) const;
  std::size_t stride(int axis) const;

  /// The derivative of the function `name`, taken at this series.
  TaylorSeries slope_of(std::string_view name) const;

  /// f of this series, from the Taylor coefficients of f at its value.
  TaylorSeries composed_with(const std::vector<Rounded>& outer) const;

  Orders orders_;
  std::vector<Rounded> coefficients_;  ///< the power of x runs fastest
};

}  // namespace nsverify
