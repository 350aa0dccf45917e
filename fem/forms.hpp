// Forms of a scheme's own, written at the quadrature points:
//
//   bilinear_form(space, [](auto u, auto v, auto w) { return dot(grad(u) * w, v); }, w)
//
// The integrand takes the unknown, the test function, and then one argument for each input that follows it.
// An input is a function, or one of those of fem/basics/kernel_adapter.hpp, such as `pointwise::normal`.
// The integrand is called on several threads at once, so it must change nothing outside itself.
#pragma once

#include <optional>
#include <utility>

#include "fem/basics/kernel_adapter.hpp"
#include "fem/space.hpp"

namespace nsverify {

/// A space's cells, or with `{space, sides}` those sides of its boundary.
struct FormDomain {
  FormDomain(const Space& of) : space(of) {}
  FormDomain(const Space& of, std::vector<int> on) : space(of), sides(std::move(on)) {}

  const Space& space;
  std::optional<std::vector<int>> sides{};
  bool is_between_cells = false;
};

/// The faces between cells, also across periodic sides. Each function is a pair of `pointwise::Traces` there,
/// for `jump` and `average`.
struct InteriorFaces : FormDomain {
  explicit InteriorFaces(const Space& of) : FormDomain(of) { is_between_cells = true; }
};

namespace detail {

/// The unknown of a bilinear form, with the highest order of its derivatives, and the test function.
struct FormKinds {
  FunctionKind trial;
  int derivatives;
  FunctionKind test;
};

Operator bilinear_form_of(const FormDomain& domain, const FormKinds& kinds, const Kernel& kernel);
/// The caller gives the result its true kinds.
BlockOperator<Velocity, Velocity> block_form_of(const FormDomain& domain, const FormKinds& kinds,
                                                const Kernel& kernel);
Numbers linear_form_of(const FormDomain& domain, FunctionKind test, const Kernel& kernel);
double integral_of(const FormDomain& domain, const Kernel& kernel);

template <class Domain>
constexpr bool is_on_faces = std::is_same_v<Domain, InteriorFaces>;

template <class Trial>
using FunctionOf = typename InputTraits<Trial>::Function;

template <class Trial, class Test>
constexpr FormKinds kinds_of{kind_of<FunctionOf<Trial>>, InputTraits<Trial>::derivatives, kind_of<Test>};

}  // namespace detail

/// `integrand(u, v, inputs...)`, on velocities. One that treats all components alike becomes one scalar
/// matrix. `Trial` may be `ScalarFunction`, or either `WithHessian`.
template <class Trial = Velocity, class Domain = FormDomain, class Integrand, class... Inputs>
Operator bilinear_form(const Domain& domain, const Integrand& integrand, const Inputs&... inputs) {
  using Test = detail::FunctionOf<Trial>;
  return detail::bilinear_form_of(
      domain, detail::kinds_of<Trial, Test>,
      detail::kernel_with_unknown<Trial, Test, detail::is_on_faces<Domain>>(integrand, inputs...));
}

/// `integrand(p, q, inputs...)`
template <class Domain = FormDomain, class Integrand, class... Inputs>
PressureOperator bilinear_pressure_form(const Domain& domain, const Integrand& integrand,
                                        const Inputs&... inputs) {
  return {{}, bilinear_form<Pressure, Domain>(domain, integrand, inputs...)};
}

/// `integrand(unknown, test function, inputs...)`, between any two kinds of function.
template <class Trial, class Test, class Domain = FormDomain, class Integrand, class... Inputs>
BlockOperator<detail::FunctionOf<Trial>, Test> block_form(const Domain& domain, const Integrand& integrand,
                                                          const Inputs&... inputs) {
  auto form = detail::block_form_of(
      domain, detail::kinds_of<Trial, Test>,
      detail::kernel_with_unknown<Trial, Test, detail::is_on_faces<Domain>>(integrand, inputs...));
  return {{}, std::move(form.terms), form.components, form.load_size, form.function_size};
}

/// `integrand(v, inputs...)`. `Test` may be `ScalarFunction`.
template <class Test = Velocity, class Domain = FormDomain, class Integrand, class... Inputs>
LoadOn<Test> linear_form(const Domain& domain, const Integrand& integrand, const Inputs&... inputs) {
  constexpr bool on_faces = detail::is_on_faces<Domain>;
  const auto tested = [&](const auto&... at) {
    return detail::tested_by<Test, on_faces>([&](auto test) { return integrand(test, at...); });
  };
  return LoadOn<Test>(
      detail::linear_form_of(domain, kind_of<Test>, detail::kernel_of<on_faces>(tested, inputs...)));
}

/// `integrand(q, inputs...)`
template <class Domain = FormDomain, class Integrand, class... Inputs>
PressureLoad linear_pressure_form(const Domain& domain, const Integrand& integrand, const Inputs&... inputs) {
  return linear_form<Pressure, Domain>(domain, integrand, inputs...);
}

/// The integral of `integrand(inputs...)`, summed over all ranks.
template <class Domain = FormDomain, class Integrand, class... Inputs>
double integral(const Domain& domain, const Integrand& integrand, const Inputs&... inputs) {
  const auto number = [&](const auto&... at) -> double { return integrand(at...); };
  return detail::integral_of(domain, detail::kernel_of<detail::is_on_faces<Domain>>(number, inputs...));
}

}  // namespace nsverify
