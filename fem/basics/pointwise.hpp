// Vectors, tensors and test functions at one point, in which forms are written. In 2D, all that
// belongs to z is zero.
#pragma once

#include <array>
#include <cmath>
#include <type_traits>

namespace nsverify::pointwise {

struct Vector {
  std::array<double, 3> components{};

  double& operator[](int axis) { return components[axis]; }
  double operator[](int axis) const { return components[axis]; }
};

inline Vector operator+(const Vector& a, const Vector& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
inline Vector operator*(double factor, const Vector& a) {
  return {factor * a[0], factor * a[1], factor * a[2]};
}
inline double dot(const Vector& a, const Vector& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
inline double norm(const Vector& a) {
  return std::sqrt(dot(a, a));
}
inline Vector cross(const Vector& a, const Vector& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// A gradient has a row for each component, so that `grad(u) * w` is w.grad u.
struct Tensor {
  std::array<Vector, 3> rows{};

  Vector& operator[](int row) { return rows[row]; }
  const Vector& operator[](int row) const { return rows[row]; }
};

inline Tensor operator+(const Tensor& a, const Tensor& b) {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
inline Tensor operator*(double factor, const Tensor& a) {
  return {factor * a[0], factor * a[1], factor * a[2]};
}
inline Vector operator*(const Tensor& a, const Vector& b) {
  return {dot(a[0], b), dot(a[1], b), dot(a[2], b)};
}
inline Tensor outer(const Vector& a, const Vector& b) {
  return {a[0] * b, a[1] * b, a[2] * b};
}
inline double inner(const Tensor& a, const Tensor& b) {
  return dot(a[0], b[0]) + dot(a[1], b[1]) + dot(a[2], b[2]);
}
inline double norm(const Tensor& a) {
  return std::sqrt(inner(a, a));
}
inline Tensor transpose(const Tensor& a) {
  const auto column = [&](int k) { return Vector{a[0][k], a[1][k], a[2][k]}; };
  return {column(0), column(1), column(2)};
}
inline Tensor sym(const Tensor& a) {
  return 0.5 * (a + transpose(a));
}

/// A velocity, the unknown or a known one.
struct VectorField : Vector {
  Tensor gradient{};
};

inline const Tensor& grad(const VectorField& u) {
  return u.gradient;
}
inline double div(const VectorField& u) {
  return u.gradient[0][0] + u.gradient[1][1] + u.gradient[2][2];
}
inline Vector curl(const VectorField& u) {
  const Tensor& g = u.gradient;
  return {g[2][1] - g[1][2], g[0][2] - g[2][0], g[1][0] - g[0][1]};
}

/// A pressure, or a scalar such as a temperature.
struct ScalarField {
  double value = 0;
  Vector gradient{};

  operator double() const { return value; }
};

inline const Vector& grad(const ScalarField& p) {
  return p.gradient;
}

/// These fields also have second derivatives. A form gets them for what it takes `WithHessian`.
struct VectorFieldWithHessian : VectorField {
  std::array<Tensor, 3> hessians{};
};
struct ScalarFieldWithHessian : ScalarField {
  Tensor hessian{};
};

inline double trace(const Tensor& a) {
  return a[0][0] + a[1][1] + a[2][2];
}
inline const Tensor& hessian(const ScalarFieldWithHessian& s) {
  return s.hessian;
}
inline const Tensor& hessian(const VectorFieldWithHessian& u, int component) {
  return u.hessians[component];
}
inline double laplacian(const ScalarFieldWithHessian& s) {
  return trace(s.hessian);
}
inline Vector laplacian(const VectorFieldWithHessian& u) {
  return {trace(u.hessians[0]), trace(u.hessians[1]), trace(u.hessians[2])};
}

/// What is linear in a test function: its factor, and that of its gradient.
template <class Value, class Gradient>
struct Tested {
  Value of_value{};
  Gradient of_gradient{};

  friend Tested operator+(const Tested& a, const Tested& b) {
    return {a.of_value + b.of_value, a.of_gradient + b.of_gradient};
  }
  friend Tested operator*(double factor, const Tested& a) {
    return {factor * a.of_value, factor * a.of_gradient};
  }
};
using TestedByVelocity = Tested<Vector, Tensor>;
using TestedByPressure = Tested<double, Vector>;

/// The test functions have no values, so a form cannot but be linear in them. Their factors are 1, but in a
/// jump or an average.
struct TestVelocity {
  using Result = TestedByVelocity;
  double factor = 1;
};
struct TestPressure {
  using Result = TestedByPressure;
  double factor = 1;
};
struct TestVelocityGradient {
  double factor = 1;
};
struct TestVelocityCurl {
  double factor = 1;
};
struct TestPressureGradient {
  double factor = 1;
};

/// of_value v + grad(v) * direction
struct TestVector {
  TestVector(TestVelocity v) : of_value(v.factor) {}
  TestVector(double factor, const Vector& along) : of_value(factor), direction(along) {}
  double of_value;
  Vector direction{};
};

inline TestVelocityGradient grad(TestVelocity v) {
  return {v.factor};
}
inline TestVelocityCurl curl(TestVelocity v) {
  return {v.factor};
}
inline TestedByVelocity div(TestVelocity v) {
  return {{}, {Vector{v.factor, 0, 0}, Vector{0, v.factor, 0}, Vector{0, 0, v.factor}}};
}
inline TestedByVelocity dot(const Vector& a, TestVelocity v) {
  return {v.factor * a};
}
inline TestedByVelocity inner(const Tensor& a, TestVelocityGradient grad_v) {
  return {{}, grad_v.factor * a};
}
inline TestedByVelocity dot(const Vector& a, TestVelocityCurl curl_v) {
  return {{}, curl_v.factor * Tensor{Vector{0, -a[2], a[1]}, Vector{a[2], 0, -a[0]}, Vector{-a[1], a[0], 0}}};
}

inline TestVector operator*(TestVelocityGradient grad_v, const Vector& w) {
  return {0, grad_v.factor * w};
}
inline TestVector operator+(const TestVector& a, const TestVector& b) {
  return {a.of_value + b.of_value, a.direction + b.direction};
}
inline TestVector operator*(double factor, const TestVector& a) {
  return {factor * a.of_value, factor * a.direction};
}
inline TestedByVelocity dot(const Vector& a, const TestVector& v) {
  return {v.of_value * a, outer(a, v.direction)};
}
inline TestedByVelocity dot(const TestVector& v, const Vector& a) {
  return dot(a, v);
}

inline TestPressureGradient grad(TestPressure q) {
  return {q.factor};
}
inline TestedByPressure operator*(double a, TestPressure q) {
  return {a * q.factor};
}
inline TestedByPressure dot(const Vector& a, TestPressureGradient grad_q) {
  return {0, grad_q.factor * a};
}
inline TestedByPressure dot(TestPressureGradient grad_q, const Vector& a) {
  return dot(a, grad_q);
}

/// A function on an interior face, from each of its two cells. The normal points out of the first.
template <class T>
struct Traces {
  T first{};
  T second{};
};

template <class T>
auto grad(const Traces<T>& x) {
  return Traces<std::decay_t<decltype(grad(x.first))>>{grad(x.first), grad(x.second)};
}
template <class T>
auto div(const Traces<T>& x) {
  return Traces<decltype(div(x.first))>{div(x.first), div(x.second)};
}

/// a first + b second
template <class T>
T combined(const Traces<T>& x, double a, double b) {
  const T& first = x.first;
  const T& second = x.second;
  if constexpr (requires { first.factor; }) {
    return {a * first.factor + b * second.factor};
  } else if constexpr (std::is_same_v<T, VectorField>) {
    return {a * first + b * second, a * first.gradient + b * second.gradient};
  } else if constexpr (std::is_same_v<T, ScalarField>) {
    return {a * first.value + b * second.value, a * first.gradient + b * second.gradient};
  } else {
    return a * first + b * second;
  }
}
template <class T>
T jump(const Traces<T>& x) {
  return combined(x, 1, -1);
}
template <class T>
T average(const Traces<T>& x) {
  return combined(x, 0.5, 0.5);
}

template <class T>
concept Scalable =
    std::is_base_of_v<Vector, T> || std::is_same_v<T, Tensor> || std::is_same_v<T, TestedByVelocity> ||
    std::is_same_v<T, TestedByPressure> || std::is_convertible_v<T, TestVector>;

template <Scalable T>
auto operator-(const T& a) {
  return -1.0 * a;
}
template <Scalable A, Scalable B>
auto operator-(const A& a, const B& b) {
  return a + -b;
}
// Clang 14 declares a specialisation before it checks a concept, and rejects that for two doubles.
template <class T, std::enable_if_t<Scalable<T>, int> = 0>
auto operator*(const T& a, double factor) {
  return factor * a;
}
template <class T, std::enable_if_t<Scalable<T>, int> = 0>
auto operator/(const T& a, double divisor) {
  return 1 / divisor * a;
}

}  // namespace nsverify::pointwise
