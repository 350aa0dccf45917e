#include "formulas/equations.hpp"

#include <algorithm>

#include "formulas/cancellation.hpp"
#include "formulas/coordinate_names.hpp"
#include "formulas/parsed_system.hpp"
#include "formulas/tensor_calculus.hpp"
#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

bool is_name(const Expression& expression, std::string_view name) {
  return expression.kind == Expression::Kind::name && expression.text == name;
}

bool is_call(const Expression& expression, const Strings& functions) {
  return expression.kind == Expression::Kind::call && std::ranges::count(functions, expression.text) > 0;
}

// Puts the solutions into the equations.
class Substitution {
 public:
  Substitution(const ParsedSystem& system, bool has_identity)
      : system_(system), calculus_(system.dimension, system.has_nabla_grad, system.is_axisymmetric) {
    for (const auto& [name, variable] : Formula::variables(system.dimension)) {
      if (name != "nu") meanings_[name] = {{}, {variable}};
    }
    meanings_["pi"] = {{}, {Formula({.kind = Expression::Kind::name, .text = "pi"}, {})}};
    if (has_identity) meanings_["I"] = calculus_.identity();
    for (const auto& solution : system.solutions) resolve(solution);
  }

  Listing listing() {
    Listing result{.dimension = system_.dimension,
                   .functions = {{"forcing", "f", {}}},
                   .is_axisymmetric = system_.is_axisymmetric};
    if (system_.is_axisymmetric)
      result.comments.emplace_back(
          "Axisymmetric: three components are along r, theta and z, and two along r and z.");
    for (const auto& equation : system_.equations) {
      const SymbolicTensor value =
          as_printed(at_place(equation.place, [&] { return forcing_of(equation.expression); }));
      Formulas& all = result.functions[0].components;
      const std::size_t first = all.size() + 1;
      std::ranges::transform(value.components, std::back_inserter(all), zero_if_it_cancels);
      const std::string entries = system_.equations.size() == 1 ? ""
                                  : value.rank() == 0
                                      ? fmt::format(", component {},", first)
                                      : fmt::format(", components {} to {},", first, all.size());
      result.comments.push_back(fmt::format("The forcing{} of: {}", entries, equation.text));
    }
    for (const auto& solution : system_.solutions)
      result.functions.push_back(
          {"exact_" + solution.name, solution.name, as_printed(meanings_.at(solution.name)).components});
    for (const char* variable : {"x", "y", "z", "t"}) {
      if (system_.names.contains(variable)) result.variables.emplace_back(variable);
    }
    result.parameters.assign(parameters_.begin(), parameters_.end());
    std::ranges::stable_sort(result.parameters, {}, [](const std::string& name) { return lower_case(name); });
    return result;
  }

 private:
  bool lacks_swirl() const { return system_.is_axisymmetric && !system_.has_swirl; }

  SymbolicTensor as_printed(SymbolicTensor value) const {
    if (lacks_swirl() && value.shape == std::vector{3} && value.components[1].is_zero())
      return {{2}, {value.components[0], value.components[2]}};
    return value;
  }

  // The calculus has all three components, where the user may write only those along r and z.
  void add_swirl(const Expression& expression, std::vector<SymbolicTensor>& operands) {
    if (!system_.is_axisymmetric || operands.empty()) return;
    if (is_call(expression, {"[,]"}) && operands.size() == 2 && operands[0].rank() == 0)
      operands.insert(operands.begin() + 1, value_of({.value = 0, .text = "0"}));
    if (is_call(expression, {"[]"}) && lacks_swirl() && operands[1].components[0].constant() == 1.0)
      operands[1] = value_of({.value = 2, .text = "2"});
  }

  const ParsedSystem::Entry* solution_named(const std::string& name) const {
    const auto found = std::ranges::find(system_.solutions, name, &ParsedSystem::Entry::name);
    return found == system_.solutions.end() ? nullptr : &*found;
  }

  void resolve(const ParsedSystem::Entry& solution) {
    if (meanings_.contains(solution.name)) return;
    if (!open_.insert(solution.name).second) refuse("{}: it is defined through itself", solution.place);
    for (const auto& name : names_in(solution.expression)) {
      if (const auto* other = solution_named(name)) resolve(*other);
    }
    meanings_[solution.name] = at_place(solution.place, [&] { return value_of(solution.expression); });
  }

  // In `lhs = rhs + f` and `f = lhs`, f is the forcing that is sought.
  SymbolicTensor forcing_of(const Expression& equation) {
    if (!is_call(equation, {"="})) return value_of(equation);
    const auto is_sought = [&](const Expression& term) {
      return is_name(term, "f") && solution_named("f") == nullptr;
    };
    const Expression& left = equation.operands[0];
    Expression right = equation.operands[1];
    if (is_sought(left)) return value_of(right);
    if (is_sought(right)) return value_of(left);
    if (right.kind == Expression::Kind::sum) std::erase_if(right.operands, is_sought);
    const SymbolicTensor first = value_of(left);
    return calculus_.difference(first, value_of(right));
  }

  const SymbolicTensor& meaning_of(const std::string& name) {
    if (meanings_.contains(name)) return meanings_.at(name);
    parameters_.insert(name);
    if (parameters_.size() > max_system_size)
      refuse("there are more than the limit of {} parameters", max_system_size);
    return meanings_[name] = {{}, {BoundedAlgebra::parameter(name)}};
  }

  SymbolicTensor value_of(const Expression& expression) {
    if (expression.kind == Expression::Kind::name) return meaning_of(expression.text);
    if (is_call(expression, {"="})) refuse("it has a second '='");
    std::vector<SymbolicTensor> operands;
    for (const auto& operand : expression.operands) {
      if (expression.kind == Expression::Kind::power && operands.size() == 1 && operands[0].rank() == 2 &&
          is_name(operand, "T"))
        return calculus_.transpose(operands[0]);
      operands.push_back(value_of(operand));
    }
    if (expression.kind == Expression::Kind::call &&
        (expression.text == "diff" || is_differential_operator(expression.text)))
      require_field(expression.operands[0]);
    add_swirl(expression, operands);
    return calculus_.apply(expression, operands);
  }

  // The derivative of a misspelt or forgotten solution would silently be zero.
  void require_field(const Expression& operand) const {
    Strings constants;
    for (const auto& name : names_in(operand)) {
      if (!parameters_.contains(name)) return;
      constants.push_back(name);
    }
    if (!constants.empty())
      refuse("it differentiates {}, for which no --solution is given, only for {}", join(constants, " and "),
             join(names_of(system_.solutions), " and "));
  }

  const ParsedSystem& system_;
  TensorCalculus calculus_;
  std::map<std::string, SymbolicTensor> meanings_;
  std::set<std::string> parameters_;
  std::set<std::string> open_;
};

Listing substituted(const ParsedSystem& parsed) {
  // I is a parameter, such as a beam's moment of area, unless only the identity fits in its place.
  const bool may_have_identity =
      parsed.names.contains("I") && std::ranges::count(names_of(parsed.solutions), "I") == 0;
  try {
    return Substitution(parsed, false).listing();
  } catch (const InputError&) {
    if (!may_have_identity) throw;
  }
  return Substitution(parsed, true).listing();
}

}  // namespace

Listing manufacture(const EquationSystem& system) {
  const ParsedSystem parsed = parse_system(system);
  const Strings lookalikes = constants_like_coordinates(parsed, system.parameters);
  Listing listing = substituted(parsed);
  for (const auto& name : system.parameters) {
    if (std::ranges::count(listing.parameters, name) == 0)
      refuse("--parameter: {}", unknown_name_message("parameter", name, listing.parameters));
  }
  for (const auto& name : lookalikes) {
    if (std::ranges::count(listing.parameters, name) > 0)
      listing.comments.push_back(name + " is a constant here, not a coordinate.");
  }
  check_listing(listing, points_anywhere(listing.variables, listing.parameters));
  return listing;
}

}  // namespace nsverify
