#include "problems/field_tables.hpp"

#include <algorithm>

namespace nsverify {
namespace {

Formula formula_of(const std::string& text, int dimension) {
  return {parse_expression(text, {"nu"}), Formula::variables(dimension)};
}

class FieldReader {
 public:
  FieldReader(Problem& problem, const TomlValue& file, const FormulaScope& scope, bool invents_data)
      : problem_(problem), file_(file), scope_(scope), invents_data_(invents_data) {}

  void read() {
    for (const auto& name : equations_.coefficients) problem_.coefficients[name] = coefficient(name);
    for (const auto& equation : equations_.fields) problem_.fields.push_back(field(equation));
    // Without a solution the sums only show that the terms fit the dimension.
    const TermArguments arguments = problem_.term_arguments();
    const Formulas force = sum_of_terms(equations_.momentum, arguments, d_, d_);
    for (int c = 0; problem_.solution && c < d_; ++c) problem_.forcing[c] = problem_.forcing[c] + force[c];
    for (FurtherField& each : problem_.fields) {
      const Formulas sum = sum_of_terms(each.equation.terms, arguments, d_, each.equation.components(d_));
      if (problem_.solution) each.forcing = sum;
      for (const Boundary& boundary : problem_.boundaries)
        each.boundaries.push_back(condition(each, boundary));
    }
  }

 private:
  Formula coefficient(const std::string& name) const {
    const Formula* given = scope_.parameter(name);
    if (given == nullptr && invents_data_) {
      // No two are equal, so that one cannot stand for another.
      const bool diffuses = std::ranges::count(equations_.fields, name, &EquationSet::Field::diffusivity) > 0;
      return formula_of(fmt::format("{}/10{}", 7 + problem_.coefficients.size(), diffuses ? "*nu" : ""), d_);
    }
    if (given == nullptr)
      refuse("{}: the equations {} need {} in [parameters]", problem_.place, equations_.name, name);
    Formulas slopes = with_gradient({*given}, d_);
    slopes.front() = given->time_derivative();
    if (!std::ranges::all_of(slopes, &Formula::is_zero))
      refuse("{}: the coefficient {} may depend on nu, but not on the place or the time", problem_.place,
             name);
    return *given;
  }

  Formulas formulas(const TomlValue& value, const EquationSet::Field& equation) const {
    return equation.components(d_) == 1 ? Formulas{scope_.scalar(value)} : scope_.vector(value);
  }

  // It is periodic, steady, polynomial or free of divergence if the velocity is.
  Formulas following_the_velocity(int components) const {
    const Formulas& u = problem_.solution.value().velocity;
    const Formula share = formula_of(fmt::format("1/{}", 2 + problem_.fields.size()), d_);
    if (components == 1) return {u[0] - share * u[1]};
    Formulas scaled;
    for (const Formula& component : u) scaled.push_back(share * component);
    return scaled;
  }

  FurtherField field(const EquationSet::Field& equation) const {
    const std::string& name = equation.measured.name;
    const Formulas zero(equation.components(d_));
    const TomlValue& table = file_.require(problem_.solution ? "solution" : "initial");
    FurtherField field{equation, {}, zero, zero, {}, table.place};
    if (!invents_data_ || table.find(name) != nullptr) {
      field.initial = formulas(table.require(name), equation);
      field.place = table.require(name).place;
    } else if (problem_.solution) {
      field.initial = following_the_velocity(equation.components(d_));
    }
    if (problem_.solution) field.solution = field.initial;
    if (const TomlValue* forcing = file_.find("forcing");
        forcing != nullptr && forcing->find(name) != nullptr)
      field.forcing = formulas(forcing->require(name), equation);
    return field;
  }

  const TomlValue* table_of(const FurtherField& field, const Boundary& boundary) const {
    const TomlValue* tables = file_.find("boundary");
    if (tables == nullptr) return nullptr;
    const auto exact = std::ranges::find(tables->entries(), boundary.name, &TomlValue::name);
    return exact == tables->entries().end() ? nullptr : exact->find(field.name());
  }

  Boundary condition(const FurtherField& field, const Boundary& of_flow) const {
    const TomlValue* table = table_of(field, of_flow);
    Boundary boundary{
        .side = of_flow.side, .place = table != nullptr ? table->place : field.place, .name = of_flow.name};
    if (table == nullptr) {
      if (!problem_.solution && !invents_data_) {
        refuse(
            "{0}: the boundary has no condition on the {1}; add {2} = {{ type = \"value\", value = ... }}, "
            "or "
            "the same with flux",
            of_flow.place, field.equation.measured.words, field.name());
      }
      boundary.velocity = field.initial;
      return boundary;
    }
    const std::string type = table->require("type").as([](const std::string& name) {
      return match_name("type of a field's boundary", name, {"value", "flux"});
    });
    table->allow_keys({"type", type});
    const bool is_derived = problem_.solution && table->find(type) == nullptr;
    const Formulas data = is_derived ? field.solution : formulas(table->require(type), field.equation);
    if (type == "value") {
      boundary.velocity = data;
      return boundary;
    }
    boundary.type = Boundary::Type::outflow;
    boundary.traction = is_derived ? Formulas(data.size()) : data;
    const Formula& diffusivity = problem_.coefficients.at(field.equation.diffusivity);
    for (const Formula& component : data) {
      for (int axis = 0; axis < d_; ++axis)
        boundary.traction.push_back(is_derived ? diffusivity * component.derivative(axis) : Formula());
    }
    return boundary;
  }

  Problem& problem_;
  const TomlValue& file_;
  const FormulaScope& scope_;
  bool invents_data_;
  const EquationSet& equations_ = *problem_.equations;
  int d_ = problem_.dimension();
};

}  // namespace

Strings with_field_names(Strings keys, const Problem& problem) {
  if (!problem.equations) return keys;
  for (const auto& field : problem.equations->fields) keys.push_back(field.measured.name);
  return keys;
}

void read_fields(Problem& problem, const TomlValue& file, const FormulaScope& scope, bool invents_data) {
  if (!problem.equations) return;
  if (!problem.advection.empty())
    refuse("{}: a given advection cannot be combined with the equations {}", problem.advection_place,
           problem.equations->name);
  FieldReader(problem, file, scope, invents_data).read();
  problem.facts.equations = problem.equations->source;
  for (const FurtherField& field : problem.fields) problem.facts.fields.push_back(field.equation.measured);
}

}  // namespace nsverify
