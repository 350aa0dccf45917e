// The vectors and operators that schemes are written in.
#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "fem/basics/matrix_values.hpp"
#include "fem/basics/sparse_terms.hpp"

namespace nsverify {

namespace detail {
struct KnownCoupling;
}

/// Gives a type with a `values` vector the arithmetic of a vector space.
template <class T>
struct VectorSpace {
  friend T operator+(T a, const T& b) { return std::move(a.add(1, b)); }
  friend T operator+(const T& a, T&& b) { return std::move(b.add(1, a)); }
  friend T operator-(T a, const T& b) { return std::move(a.add(-1, b)); }
  friend T operator*(double factor, T a) { return std::move(a.scale(factor)); }
  friend T operator/(T a, double divisor) { return std::move(a.scale(1 / divisor)); }
  friend T operator-(T a) { return std::move(a.scale(-1)); }
};

/// Throws SchemeMistake unless they are equal.
void require_size(std::size_t size, std::size_t expected);

/// The coefficients of a function or functional. `Tag` keeps the kinds from being mixed up.
template <class Tag>
struct Coefficients : VectorSpace<Coefficients<Tag>> {
  /// Node by node, a vector's components side by side. A function also holds its ghost nodes; a functional
  /// holds only the nodes that this rank owns.
  Numbers values;

  Coefficients() = default;
  explicit Coefficients(Numbers numbers) : values(std::move(numbers)) {}

  Coefficients& add(double factor, const Coefficients& other) {
    require_size(other.values.size(), values.size());
    add_scaled(values, factor, other.values);
    return *this;
  }

  Coefficients& scale(double factor) {
    multiply_by(values, factor);
    return *this;
  }
};

using Velocity = Coefficients<struct VelocityTag>;
using Pressure = Coefficients<struct PressureTag>;
using Load = Coefficients<struct LoadTag>;                  ///< v -> (f, v)
using PressureLoad = Coefficients<struct PressureLoadTag>;  ///< q -> (g, q)

/// A scalar in the space of one component of the velocity, such as a temperature. A further vector field,
/// such as a magnetic one, is a `Velocity`.
using ScalarFunction = Coefficients<struct ScalarTag>;
using ScalarLoad = Coefficients<struct ScalarLoadTag>;  ///< s -> (g, s)

/// The functionals on a kind of function.
template <class Function>
using LoadOn =
    std::conditional_t<std::is_same_v<Function, Velocity>, Load,
                       std::conditional_t<std::is_same_v<Function, Pressure>, PressureLoad, ScalarLoad>>;

/// It picks a space's nodes, and the number of components at each.
enum class FunctionKind { vector, pressure, scalar };

template <class Function>
constexpr FunctionKind kind_of = std::is_same_v<Function, Velocity>   ? FunctionKind::vector
                                 : std::is_same_v<Function, Pressure> ? FunctionKind::pressure
                                                                      : FunctionKind::scalar;

struct Flow {
  Velocity velocity{};
  Pressure pressure{};
};

/// A bilinear form on velocities. One that is made without arguments is zero in a sum.
struct Operator : VectorSpace<Operator> {
  /// A part that treats the components differently: a square block, by columns, for each entry of the
  /// pattern. Sums and multiples share the blocks.
  struct Coupling {
    double factor;
    std::shared_ptr<const Numbers> blocks;
  };

  std::shared_ptr<const detail::Pattern> pattern;
  MatrixValues values;  ///< the part that treats all components alike, as one scalar matrix; empty for none
  int dimension = 0;
  /// How much of (u, v), (grad u, grad v) and (div u, div v) it holds. Preconditioners are built from these.
  double mass_weight = 0;
  double stiffness_weight = 0;
  double grad_div_weight = 0;
  std::vector<Coupling> couplings{};
  std::shared_ptr<const detail::KnownCoupling> known_coupling{};
  detail::SparseTerms across_faces{};  ///< from forms over interior faces, which reach past the pattern

  Operator& add(double factor, const Operator& other);
  Operator& scale(double factor);
};

Load operator*(const Operator& form, const Velocity& u);

/// An operator that treats all components alike acts on a scalar too.
ScalarLoad operator*(const Operator& form, const ScalarFunction& s);

namespace detail {
/// Throws SchemeMistake unless it treats all components alike.
void require_scalar_form(const Operator& form);

SparseTerms terms_of(const Operator& form);
}  // namespace detail

/// A bilinear form on pressures.
struct PressureOperator : VectorSpace<PressureOperator> {
  Operator scalar{};

  PressureOperator& add(double factor, const PressureOperator& other);
  PressureOperator& scale(double factor);
};

PressureLoad operator*(const PressureOperator& form, const Pressure& p);

/// A bilinear form whose unknown and test function may be of different kinds.
template <class Trial, class Test>
struct BlockOperator : VectorSpace<BlockOperator<Trial, Test>> {
  detail::SparseTerms terms{};
  int components = 0;  ///< of the test function
  std::size_t load_size = 0;
  std::size_t function_size = 0;

  BlockOperator& add(double factor, const BlockOperator& other) {
    if (other.components == 0) return *this;
    if (components == 0) *this = {{}, {}, other.components, other.load_size, other.function_size};
    require_size(other.load_size, load_size);
    detail::add_terms(terms, factor, other.terms);
    return *this;
  }
  BlockOperator& scale(double factor) {
    detail::scale_terms(terms, factor);
    return *this;
  }

  friend LoadOn<Test> operator*(const BlockOperator& form, const Trial& x) {
    require_size(x.values.size(), form.function_size);
    LoadOn<Test> load{Numbers(form.load_size)};
    detail::add_products(form.terms, 1, x.values.data(), load.values, form.components);
    return load;
  }
};

/// (q, div(u + shift)) + jumps J(p, q) + lhs(p, q) = rhs(q), where J is the sum of h_e times the integral of
/// [p][q] over the edges inside macroelements. It vanishes for a continuous pressure.
struct Continuity {
  double jumps = 0;
  std::optional<Velocity> shift{};
  std::optional<PressureOperator> lhs{};
  std::optional<PressureLoad> rhs{};
};

/// lhs(u, v) - (p, div v) = rhs(v), with its continuity equation.
struct Equation {
  Operator lhs;
  Load rhs;
  Continuity continuity{};
};

/// The equation F(u, v) - (p, div v) = 0 at some u, as F's derivative in u and F's value.
struct Linearisation {
  Operator jacobian;
  Load residual;
  Continuity continuity{};
};

}  // namespace nsverify
