// Turns an integrand into a kernel, in the scheme's own unit, so that it is inlined in the loop over points.
#pragma once

#include <utility>

#include "fem/basics/algebra.hpp"
#include "fem/basics/kernel.hpp"
#include "fem/basics/pointwise.hpp"

namespace nsverify {

namespace pointwise {
struct Geometry {
  detail::Input::Kind kind;
};
inline constexpr Geometry position{detail::Input::Kind::position};
inline constexpr Geometry normal{detail::Input::Kind::normal};

struct Length {
  detail::Input::Kind kind;
};
/// The side of the square or cube that a cell of its volume comes from, which on a box is h. On an interior
/// face it is the mean of both cells'.
inline constexpr Length cell_size{detail::Input::Kind::cell_size};
/// The height of the cell above a face, or the smaller height if the face has two cells.
inline constexpr Length cell_height{detail::Input::Kind::cell_height};
inline constexpr Length face_diameter{detail::Input::Kind::face_diameter};

}  // namespace pointwise

/// An input whose second derivatives a form takes. As a type, it says the same of the unknown.
template <class Function>
struct WithHessian {
  const Function& function;
};
template <class Function>
WithHessian(const Function&) -> WithHessian<Function>;

/// An input of which a form takes only the values, which costs less. On an interior face they are the first
/// cell's.
template <class Function>
struct ValuesOf {
  const Function& function;
};
template <class Function>
ValuesOf(const Function&) -> ValuesOf<Function>;

/// An input that is evaluated from formulas, such as the forcing.
template <class Function>
struct FromFormulas {
  Shape shape;
};

namespace detail {

/// How an input appears to the integrand, and to the assembly.
template <class Known>
struct InputTraits;

template <class Tag>
struct InputTraits<Coefficients<Tag>> {
  using Function = Coefficients<Tag>;
  static constexpr bool is_vector = std::is_same_v<Function, Velocity>;
  using Value = std::conditional_t<is_vector, pointwise::Vector, double>;
  using Test = std::conditional_t<is_vector, pointwise::TestVelocity, pointwise::TestPressure>;
  using OnCell = std::conditional_t<is_vector, pointwise::VectorField, pointwise::ScalarField>;
  using OnFace = pointwise::Traces<OnCell>;
  static constexpr int derivatives = 1;
  static Input input(const Function& f) { return {Input::Kind::function, kind_of<Function>, &f.values}; }
};

template <class Of>
struct InputTraits<WithHessian<Of>> {
  using Function = Of;
  using OnCell = std::conditional_t<InputTraits<Of>::is_vector, pointwise::VectorFieldWithHessian,
                                    pointwise::ScalarFieldWithHessian>;
  using OnFace = OnCell;  // the assembly refuses it there
  static constexpr int derivatives = 2;
  static Input input(WithHessian<Of> f) {
    return {Input::Kind::function, kind_of<Of>, &f.function.values, 2};
  }
};

template <class Value>
struct SingleValued {
  using OnCell = Value;
  using OnFace = Value;
};

template <class Of>
struct InputTraits<ValuesOf<Of>> : SingleValued<typename InputTraits<Of>::Value> {
  static Input input(ValuesOf<Of> f) { return {Input::Kind::function, kind_of<Of>, &f.function.values, 0}; }
};

template <class Of>
struct InputTraits<FromFormulas<Of>> : SingleValued<typename InputTraits<Of>::Value> {
  static Input input(const FromFormulas<Of>& f) {
    return {Input::Kind::formula, kind_of<Of>, nullptr, 0, &f.shape};
  }
};

template <>
struct InputTraits<pointwise::Geometry> : SingleValued<pointwise::Vector> {
  static Input input(pointwise::Geometry geometry) { return {geometry.kind}; }
};

template <>
struct InputTraits<pointwise::Length> : SingleValued<double> {
  static Input input(pointwise::Length length) { return {length.kind}; }
};

template <class Known, bool on_faces>
using AtPoint =
    std::conditional_t<on_faces, typename InputTraits<Known>::OnFace, typename InputTraits<Known>::OnCell>;

/// Calls `visit` with each number of a jet that belongs to `d` dimensions, in the jet's order.
template <int d, class Part, class Visit>
void for_numbers(Part& part, Visit&& visit) {
  using Plain = std::remove_const_t<Part>;
  if constexpr (std::is_same_v<Plain, double>) {
    visit(part);
  } else if constexpr (std::is_same_v<Plain, pointwise::Vector>) {
    for (int axis = 0; axis < d; ++axis) visit(part.components[axis]);
  } else if constexpr (std::is_same_v<Plain, pointwise::Tensor>) {
    for (int row = 0; row < d; ++row) for_numbers<d>(part[row], visit);
  } else if constexpr (std::is_same_v<Plain, pointwise::VectorField>) {
    for_numbers<d>(static_cast<pointwise::Vector&>(part), visit);
    for_numbers<d>(part.gradient, visit);
  } else if constexpr (std::is_same_v<Plain, pointwise::VectorFieldWithHessian>) {
    for_numbers<d>(static_cast<pointwise::VectorField&>(part), visit);
    for (int c = 0; c < d; ++c) for_numbers<d>(part.hessians[c], visit);
  } else if constexpr (std::is_same_v<Plain, pointwise::ScalarFieldWithHessian>) {
    for_numbers<d>(static_cast<pointwise::ScalarField&>(part), visit);
    for_numbers<d>(part.hessian, visit);
  } else {
    auto& [first, second] = part;  // a value and a gradient, or two traces
    for_numbers<d>(first, visit);
    for_numbers<d>(second, visit);
  }
}

/// Both move `column` past the jet.
template <int d, class Part>
Part read_jet(const double*& column, std::ptrdiff_t stride) {
  Part part{};
  for_numbers<d>(part, [&](double& number) { number = *std::exchange(column, column + stride); });
  return part;
}

template <int d, class Part>
void write_jet(const Part& part, double*& column, std::ptrdiff_t stride) {
  for_numbers<d>(part, [&](double number) { *std::exchange(column, column + stride) = number; });
}

/// Calls `at_point(d, first factor, its stride, inputs there...)` for each point of the batch.
template <bool on_faces, class... Inputs, class AtOnePoint>
[[gnu::flatten]] void for_points(const Batch& batch, double* factors, const AtOnePoint& at_point) {
  const auto in = [&]<int d, std::size_t... i>(std::integral_constant<int, d> dimension,
                                               std::index_sequence<i...>) {
    const std::ptrdiff_t size = batch.size;
    [[maybe_unused]] const std::array<const double*, sizeof...(i)> inputs{batch.inputs[i]...};
    // The points do not depend on each other, so the compiler may take several at once.
#ifndef __clang__
#pragma GCC ivdep
#endif
    for (std::ptrdiff_t point = 0; point < size; ++point) {
      [[maybe_unused]] std::array<const double*, sizeof...(i)> columns{inputs[i] + point...};
      at_point(dimension, factors + point, size, read_jet<d, AtPoint<Inputs, on_faces>>(columns[i], size)...);
    }
  };
  const std::index_sequence_for<Inputs...> numbers;
  batch.dimension == 2 ? in(std::integral_constant<int, 2>(), numbers)
                       : in(std::integral_constant<int, 3>(), numbers);
}

/// What `with(test function)` makes of it. On an interior face, each cell's trace is tested in turn.
template <class Function, bool on_faces, class With>
auto tested_by(const With& with) {
  using Test = typename InputTraits<Function>::Test;
  using Result = typename Test::Result;
  if constexpr (on_faces) {
    using Both = pointwise::Traces<Test>;
    return pointwise::Traces<Result>{with(Both{{1}, {0}}), with(Both{{0}, {1}})};
  } else {
    return Result{with(Test{})};
  }
}

template <bool on_faces, class Integrand, class... Inputs>
Kernel kernel_of(const Integrand& integrand, const Inputs&... inputs) {
  return {{InputTraits<Inputs>::input(inputs)...}, [&](const Batch& batch, double* factors) {
            for_points<on_faces, Inputs...>(
                batch, factors, [&](auto d, double* column, std::ptrdiff_t size, const auto&... at) {
                  write_jet<d()>(integrand(at...), column, size);
                });
          }};
}

template <class Trial, class Test, bool on_faces, class Integrand, class... Inputs>
Kernel kernel_with_unknown(const Integrand& integrand, const Inputs&... inputs) {
  return {{InputTraits<Inputs>::input(inputs)...}, [&](const Batch& batch, double* factors) {
            using Unknown = AtPoint<Trial, on_faces>;
            const int tests = (on_faces ? 2 : 1) * (InputTraits<Test>::is_vector ? batch.dimension : 1) *
                              (1 + batch.dimension);
            // The points are the inner loop, so that it is vectorised.
            for (const double* trial = batch.trials.data(); trial < batch.trials.data() + batch.trials.size();
                 factors += tests * batch.size) {
              const Unknown unknown =
                  batch.dimension == 2 ? read_jet<2, Unknown>(trial, 1) : read_jet<3, Unknown>(trial, 1);
              for_points<on_faces, Inputs...>(
                  batch, factors,
                  [&integrand, unknown](auto d, double* column, std::ptrdiff_t size, const auto&... at) {
                    write_jet<d()>(
                        tested_by<Test, on_faces>([&](auto test) { return integrand(unknown, test, at...); }),
                        column, size);
                  });
            }
          }};
}

}  // namespace detail
}  // namespace nsverify
