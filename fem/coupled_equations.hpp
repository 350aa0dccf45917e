// Equations for several unknowns that are solved together:
//
//   CoupledEquations system;
//   const auto flow = system.add(step.unknown_flow(step.t_new));
//   const auto heat = system.add(temperature.unknown(step.t_new));
//   system.set(flow, {lhs, rhs});
//   system.set(heat, heat_lhs, heat_rhs);
//   system.couple(flow, heat, block_form<ScalarFunction, Velocity>(space, ...));
//   step.solve(system);
//   const ScalarFunction new_temperature = system[heat];
#pragma once

#include <algorithm>
#include <memory>

#include "fem/basics/coupled_parts.hpp"

namespace nsverify {

/// A `Flow`, or a function of any kind, that is sought.
template <class Function>
struct Sought {
  Function guess;
  const BoundaryValues* boundary = nullptr;  ///< where it is prescribed; null for natural conditions alone
  Numbers boundary_values{};                 ///< a function, of which only those nodes count; empty for zero
};

class CoupledEquations {
 public:
  /// Stands for one of its unknowns, and for the equation that is tested in that one's space. In a coupling,
  /// a flow stands for its velocity.
  template <class Function>
  struct Place {
    detail::CoupledSite site;
  };

  template <class Function>
  using Tested = std::conditional_t<std::is_same_v<Function, Flow>, Velocity, Function>;

  template <class Function>
  Place<Function> add(Sought<Function> unknown) {
    constexpr bool is_flow = std::is_same_v<Function, Flow>;
    Flow value;
    if constexpr (is_flow) {
      value = std::move(unknown.guess);
    } else {
      value.velocity.values = std::move(unknown.guess.values);
    }
    if (unknown.boundary_values.empty()) unknown.boundary_values.resize(value.velocity.values.size());
    data_.parts.push_back({kind_of<Tested<Function>>, is_flow, unknown.boundary,
                           std::move(unknown.boundary_values), std::move(value)});
    return {{static_cast<int>(data_.parts.size()) - 1}};
  }

  /// A flow's pressure, for use in couplings. Its equation is the continuity, (q, div u) + ... = rhs(q).
  static Place<Pressure> pressure_of(Place<Flow> flow) { return {{flow.site.part, true}}; }

  /// An unknown's own equation.
  void set(Place<Flow> place, Equation equation) { changed(place.site).equation = std::move(equation); }
  template <class Function>
  void set(Place<Function> place, Operator lhs, LoadOn<Function> rhs) {
    changed(place.site).equation = {std::move(lhs), Load(std::move(rhs.values))};
  }
  void set(Place<Pressure> place, PressureOperator lhs, PressureLoad rhs) {
    set<Pressure>(place, std::move(lhs.scalar), std::move(rhs));
  }

  /// Puts form(`unknown`, test function) on the left side of `equation`, in place of an earlier such term.
  template <class Test, class Trial>
  void couple(Place<Test> equation, Place<Trial> unknown,
              const BlockOperator<Tested<Trial>, Tested<Test>>& form) {
    link(equation.site, unknown.site, form.terms);
  }
  template <class Test, class Trial>
  requires(std::is_same_v<Tested<Test>, Tested<Trial>> &&
           !std::is_same_v<Test, Pressure>) void couple(Place<Test> equation, Place<Trial> unknown,
                                                        const Operator& form) {
    if (std::is_same_v<Test, ScalarFunction>) detail::require_scalar_form(form);
    link(equation.site, unknown.site, detail::terms_of(form));
  }

  /// The solution; before the solve the guess, and within a nonlinear one the last iterate.
  const Flow& operator[](Place<Flow> place) const { return data_.parts.at(place.site.part).value; }
  template <class Function>
  Function operator[](Place<Function> place) const {
    const Flow& value = data_.parts.at(place.site.part).value;
    return Function(place.site.is_pressure ? value.pressure.values : value.velocity.values);
  }

  /// For equations that are solved again and again, with other loads. The solver then keeps its factors with
  /// them, until a matrix is set anew.
  void declare_constant() { is_constant_ = true; }

  /// Only the solver needs this.
  detail::CoupledParts& data() { return data_; }

 private:
  friend class SaddlePointSolver;

  detail::CoupledPart& changed(detail::CoupledSite site) {
    if (site.is_pressure)
      blame_scheme("it sets an equation for a flow's pressure; that is the flow's `continuity`");
    kept_.reset();
    return data_.parts.at(site.part);
  }

  void link(detail::CoupledSite test, detail::CoupledSite trial, detail::SparseTerms terms) {
    kept_.reset();
    std::erase_if(data_.links,
                  [&](const detail::CoupledLink& old) { return old.test == test && old.trial == trial; });
    data_.links.push_back({test, trial, std::move(terms)});
  }

  detail::CoupledParts data_;
  bool is_constant_ = false;
  std::shared_ptr<void> kept_;  // what the solver has made of constant equations
};

}  // namespace nsverify
