#include "formulas/taylor_series.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "harness/support/expression.hpp"

namespace nsverify {
namespace {

// Each operation is allowed 10,000 times a double's rounding, which covers other orders of the operations.
constexpr double error_of_an_operation = 1e-12;

// Past the root of a double's range, another order of the same factors may overflow or underflow.
constexpr double largest_safe = 1e150;

Rounded rounded(double value, double inherited_error) {
  if (std::abs(value) > largest_safe) return {NAN, NAN};
  return {value, inherited_error + error_of_an_operation * std::abs(value)};
}

bool is_exactly_zero(Rounded a) {
  return a.value == 0 && a.error == 0;
}

Rounded operator+(Rounded a, Rounded b) {
  return rounded(a.value + b.value, a.error + b.error);
}

Rounded operator*(Rounded a, Rounded b) {
  if (is_exactly_zero(a) || is_exactly_zero(b)) return {};
  return rounded(a.value * b.value,
                 std::abs(a.value) * b.error + (std::abs(b.value) + b.error) * a.error + 1 / largest_safe);
}

template <class Function>
Rounded image_of(Rounded a, Function f) {
  const double value = f(a.value);
  return rounded(value, std::abs(f(a.value + a.error) - value) + std::abs(f(a.value - a.error) - value) +
                            1 / largest_safe);
}

}  // namespace

Rounded Rounded::given(double value) {
  return value == std::round(value) ? Rounded{value, 0} : rounded(value, 0);
}

bool Rounded::is_known() const {
  return std::isfinite(value) && std::isfinite(error);
}

TaylorSeries::TaylorSeries(const Orders& orders, Rounded constant)
    : orders_(orders), coefficients_(stride(4)) {
  coefficients_[0] = constant;
}

TaylorSeries TaylorSeries::variable(const Orders& orders, int axis, Rounded value) {
  TaylorSeries series(orders, value);
  if (orders[axis] > 0) series.coefficients_[series.stride(axis)] = {1, 0};
  return series;
}

TaylorSeries TaylorSeries::unknown(const Orders& orders) {
  TaylorSeries series(orders, {});
  std::ranges::fill(series.coefficients_, Rounded{NAN, NAN});
  return series;
}

int TaylorSeries::total_order() const {
  return std::accumulate(orders_.begin(), orders_.end(), 0);
}

std::size_t TaylorSeries::stride(int axis) const {
  std::size_t count = 1;
  for (int lower = 0; lower < axis; ++lower) count *= orders_[lower] + 1;
  return count;
}

TaylorSeries::Orders TaylorSeries::powers_at(std::size_t index) const {
  Orders powers{};
  for (int axis = 0; axis < 4; ++axis) {
    powers[axis] = static_cast<int>(index % (orders_[axis] + 1));
    index /= orders_[axis] + 1;
  }
  return powers;
}

TaylorSeries TaylorSeries::derivative(int axis) const {
  Orders lower = orders_;
  --lower[axis];
  TaylorSeries result(lower, {});
  auto next = result.coefficients_.begin();
  for (std::size_t i = 0; i < coefficients_.size(); ++i) {
    if (const int power = powers_at(i)[axis]; power > 0) *next++ = Rounded::given(power) * coefficients_[i];
  }
  return result;
}

TaylorSeries TaylorSeries::operator-() const {
  TaylorSeries result = *this;
  for (Rounded& coefficient : result.coefficients_) coefficient.value = -coefficient.value;
  return result;
}

TaylorSeries operator+(TaylorSeries a, const TaylorSeries& b) {
  for (std::size_t i = 0; i < a.coefficients_.size(); ++i)
    a.coefficients_[i] = a.coefficients_[i] + b.coefficients_[i];
  return a;
}

TaylorSeries operator*(const TaylorSeries& a, const TaylorSeries& b) {
  TaylorSeries result(a.orders_, {});
  const std::size_t size = a.coefficients_.size();
  for (std::size_t i = 0; i < size; ++i) {
    if (is_exactly_zero(a.coefficients_[i])) continue;
    const TaylorSeries::Orders first = a.powers_at(i);
    for (std::size_t j = 0; i + j < size; ++j) {
      // The indices add as the powers do, unless a power passes its order and carries over.
      if (is_exactly_zero(b.coefficients_[j]) ||
          !std::ranges::equal(first, a.powers_at(i + j), std::less_equal<>()))
        continue;
      result.coefficients_[i + j] = result.coefficients_[i + j] + a.coefficients_[i] * b.coefficients_[j];
    }
  }
  return result;
}

TaylorSeries TaylorSeries::composed_with(const std::vector<Rounded>& outer) const {
  TaylorSeries increment = *this;
  increment.coefficients_[0] = {};
  TaylorSeries result(orders_, outer.back());
  for (auto k = std::ssize(outer) - 2; k >= 0; --k) {
    result = result * increment;
    result.coefficients_[0] = outer[k];
  }
  return result;
}

// The binomial series, which ends for a whole exponent that is not negative.
TaylorSeries TaylorSeries::power(Rounded exponent) const {
  if (exponent.value < 0 && std::abs(value().value) <= 2 * value().error) return unknown(orders_);
  const double drift = value().value == 0 ? 0 : exponent.error * std::abs(std::log(std::abs(value().value)));
  std::vector<Rounded> outer;
  Rounded binomial{1, drift};
  for (int k = 0; k <= total_order() && binomial.value != 0; ++k) {
    outer.push_back(binomial * image_of(value(), [&](double a) { return std::pow(a, exponent.value - k); }));
    binomial = binomial * (exponent + Rounded::given(-k)) * Rounded::given(1.0 / (k + 1));
  }
  return composed_with(outer);
}

TaylorSeries TaylorSeries::power(const TaylorSeries& exponent) const {
  const bool is_constant =
      std::all_of(exponent.coefficients_.begin() + 1, exponent.coefficients_.end(), is_exactly_zero);
  return is_constant ? power(exponent.value()) : (exponent * function("log")).function("exp");
}

TaylorSeries TaylorSeries::slope_of(std::string_view name) const {
  const TaylorSeries& a = *this;
  const TaylorSeries one = constant(1);
  const Rounded inverse{-1, 0};
  const Rounded inverse_root{-0.5, 0};
  if (name == "exp") return function("exp");
  if (name == "sin") return function("cos");
  if (name == "cos") return -function("sin");
  if (name == "sinh") return function("cosh");
  if (name == "cosh") return function("sinh");
  if (name == "tan") return one + function("tan").power(Rounded{2, 0});
  if (name == "tanh") return one + -function("tanh").power(Rounded{2, 0});
  if (name == "log") return power(inverse);
  if (name == "sqrt") return constant(0.5) * power(inverse_root);
  if (name == "asin") return (one + -a * a).power(inverse_root);
  if (name == "acos") return -slope_of("asin");
  if (name == "atan") return (one + a * a).power(inverse);
  if (name == "asinh") return (one + a * a).power(inverse_root);
  if (name == "acosh") return (a * a + -one).power(inverse_root);
  if (name == "atanh") return (one + -a * a).power(inverse);
  if (name == "erf") return constant(2 * std::numbers::inv_sqrtpi) * (-a * a).function("exp");
  if (name == "erfc") return -slope_of("erf");
  return unknown(orders_);
}

// The series of f is the integral of that of its derivative, which is needed to one order less.
TaylorSeries TaylorSeries::function(std::string_view name) const {
  const auto functions = math_functions();
  std::vector outer{image_of(value(), std::ranges::find(functions, name, &MathFunction::name)->apply)};
  if (const int order = total_order(); order > 0) {
    const TaylorSeries slope = variable({order - 1, 0, 0, 0}, 0, value()).slope_of(name);
    for (int k = 1; k <= order; ++k) outer.push_back(slope.coefficients_[k - 1] * Rounded::given(1.0 / k));
  }
  return composed_with(outer);
}

// The k-th derivative is a binomial sum over the orders n - k, n - k + 2, ..., n + k (DLMF 10.6.7, 10.29.5).
TaylorSeries TaylorSeries::bessel(char kind, double order) const {
  std::vector<Rounded> outer(total_order() + 1);
  double factor = 1;
  for (int k = 0; k < std::ssize(outer); ++k) {
    double weight = factor;
    for (int j = 0; j <= k; ++j) {
      const auto term = [&](double x) { return nsverify::bessel(kind, order - k + 2 * j, x); };
      outer[k] = outer[k] + Rounded::given(weight) * image_of(value(), term);
      weight *= (kind == 'j' || kind == 'y' ? -1.0 : 1.0) * (k - j) / (j + 1);
    }
    factor *= (kind == 'k' ? -0.5 : 0.5) / (k + 1);
  }
  return composed_with(outer);
}

// Up to a constant, the angle is atan(y/x) and also -atan(x/y).
TaylorSeries TaylorSeries::angle_with(const TaylorSeries& x) const {
  const Rounded inverse{-1, 0};
  if (x.value().value < 0 && std::abs(value().value) <= value().error) return unknown(orders_);
  TaylorSeries angle = std::abs(x.value().value) > std::abs(value().value)
                           ? (*this * x.power(inverse)).function("atan")
                           : -(x * power(inverse)).function("atan");
  angle.coefficients_[0] = rounded(std::atan2(value().value, x.value().value), angle.value().error);
  return angle;
}

}  // namespace nsverify
