// A further field's part in a step.
#pragma once

#include "schemes/common/step.hpp"

namespace nsverify {

/// From `step.field<ScalarFunction>("temperature")`, or the same with `Velocity` for a vector. The operators
/// of the velocity act on it too. The scheme puts its new values into `State::fields`.
template <class Function>
class FieldStep {
 public:
  /// Throws SchemeMistake unless the problem has such a field.
  FieldStep(const Step& step, std::string name);

  /// Its values `back` steps before t^n.
  const Function& old(std::size_t back = 0) const {
    return std::get<Function>(step_.history[back].fields.at(name_));
  }

  /// The sum of old(0), old(1), ... with these weights.
  Function combination(const Numbers& weights) const;

  /// (g, s) with the fluxes' <flux, s>, and g itself as an input of forms.
  LoadOn<Function> forcing(const TimeLevels& levels) const;
  FromFormulas<Function> forcing_at_points(const TimeLevels& levels) const {
    return {data_.forcing.field().at(levels)};
  }

  /// Zero away from the boundaries of the type `value`.
  Function boundary_values(double time) const { return Function(data_.boundary.values_at(time)); }

  /// lhs(T, s) = rhs(s), by default with the boundary values of the new time.
  Function solve(const Operator& lhs, const LoadOn<Function>& rhs) const {
    return solve(lhs, rhs, boundary_values(step_.t_new));
  }
  Function solve(const Operator& lhs, const LoadOn<Function>& rhs, const Function& given) const;

  /// For a vector that a pressure of its own keeps free of divergence.
  Flow solve(const Equation& equation,
             const Velocity& given) const requires std::is_same_v<Function, Velocity>;

  /// These make unknowns for `CoupledEquations`, with that time's boundary values. The second has a pressure.
  Sought<Function> unknown(double time) const {
    return {old(), &data_.boundary, boundary_values(time).values};
  }
  Sought<Flow> unknown_with_pressure(double time) const requires std::is_same_v<Function, Velocity> {
    return {
        {Velocity(old().values), step_.space.zero().pressure}, &data_.boundary, boundary_values(time).values};
  }

 private:
  static const DataOnMesh& data_of(const Step& step, const std::string& name);

  const Step& step_;
  std::string name_;
  const DataOnMesh& data_;
};

extern template class FieldStep<ScalarFunction>;
extern template class FieldStep<Velocity>;

}  // namespace nsverify
