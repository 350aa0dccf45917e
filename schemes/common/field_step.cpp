#include "schemes/common/field_step.hpp"

namespace nsverify {

template <class Function>
const DataOnMesh& FieldStep<Function>::data_of(const Step& step, const std::string& name) {
  const FurtherField* field = step.problem.field(name);
  if (field == nullptr)
    blame_scheme("it asks for the field {}, which the problem's equations do not have", in_quotes(name));
  const bool is_scalar = field->equation.kind == EquationSet::Field::Kind::scalar;
  if (is_scalar != std::is_same_v<Function, ScalarFunction>)
    blame_scheme("it asks for the field '{}' as another type than {}", name,
                 is_scalar ? "ScalarFunction" : "Velocity");
  return step.on_.fields.at(name);
}

template <class Function>
FieldStep<Function>::FieldStep(const Step& step, std::string name)
    : step_(step), name_(std::move(name)), data_(data_of(step, name_)) {}

template <class Function>
Function FieldStep<Function>::combination(const Numbers& weights) const {
  Function sum = 0 * old();
  for (std::size_t back = 0; back < weights.size(); ++back) sum.add(weights[back], old(back));
  return sum;
}

template <class Function>
LoadOn<Function> FieldStep<Function>::forcing(const TimeLevels& levels) const {
  return LoadOn<Function>(step_.forcing_of(data_.forcing, levels).values);
}

template <class Function>
Function FieldStep<Function>::solve(const Operator& lhs, const LoadOn<Function>& rhs,
                                    const Function& given) const {
  Flow value{Velocity(old().values)};
  step_.with_own_guesses({&value}, [&] {
    value.velocity.values = step_.on_.solver.solve_field(kind_of<Function>, &data_.boundary, lhs, rhs.values,
                                                         given.values, value.velocity.values);
  });
  return Function(std::move(value.velocity.values));
}

template <class Function>
Flow FieldStep<Function>::solve(const Equation& equation,
                                const Velocity& given) const requires std::is_same_v<Function, Velocity> {
  Flow value{Velocity(old().values), step_.space.zero().pressure};
  step_.with_own_guesses({&value}, [&] {
    step_.on_.solver.solve_each(equation, {equation.rhs}, {given}, {&value, 1}, data_.boundary);
  });
  return value;
}

template class FieldStep<ScalarFunction>;
template class FieldStep<Velocity>;

}  // namespace nsverify
