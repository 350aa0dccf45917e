#include "problems/formula_scope.hpp"

#include <algorithm>
#include <cctype>

namespace nsverify {
namespace {

constexpr std::size_t max_parameters = 200;

void check_parameter_name(const TomlValue& entry, const Strings& taken) {
  const std::string& name = entry.name;
  const auto word_character = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  if (name.empty() || std::isdigit(static_cast<unsigned char>(name[0])) != 0 ||
      !std::all_of(name.begin(), name.end(), word_character)) {
    refuse("{}: a parameter's name has only letters, digits and '_', and starts with no digit", entry.place);
  }
  if (name == "nu") refuse("{}: nu is the viscosity; set it with the key 'viscosity'", entry.place);
  if (std::find(taken.begin(), taken.end(), name) != taken.end()) {
    refuse("{}: this name has a meaning already; choose another", entry.place);
  }
}

void collect_names(const Expression& expression, std::set<std::string>& names) {
  if (expression.kind == Expression::Kind::name) names.insert(expression.text);
  for (const auto& operand : expression.operands) collect_names(operand, names);
}

}  // namespace

FormulaScope::FormulaScope(int dimension, const TomlValue* table, Parameters& parameters,
                           const std::vector<TomlValue>& fixed)
    : dimension_(dimension), meanings_(Formula::variables(dimension)) {
  for (const auto& [name, variable] : meanings_) names_.push_back(name);
  for (const TomlValue& entry : fixed) {
    check_parameter_name(entry, {"x", "y", "z", "t", "pi", "Pi"});
    if (table != nullptr && std::ranges::count(names_of(table->entries()), entry.name) > 0)
      refuse("{}: [parameters] has this name too; give it in one place", entry.place);
    meanings_.emplace(entry.name, entry.as([](const std::string& text) {
      return Formula(parse_expression(text, {}), {});
    }));
    names_.push_back(entry.name);
  }
  if (table == nullptr) return;
  if (table->entries().size() > max_parameters) {
    refuse("{}: more than the limit of {} parameters", table->place, max_parameters);
  }
  for (const auto& entry : table->entries()) {
    check_parameter_name(entry, {"x", "y", "z", "t", "pi", "Pi", "boundary", "forcing"});
    names_.push_back(entry.name);
    parameters.distinguish_case(entry.name);
  }
  std::map<std::string, Definition> definitions;
  const auto parse = [&](const std::string& text) { return parse_expression(text, names_); };
  for (const auto& entry : table->entries()) {
    if (entry.kind == TomlValue::Kind::table) {
      if (entry.entries().empty()) refuse("{}: the table of choices is empty", entry.place);
      const TomlValue& chosen =
          entry.require(parameters.option(entry.name, names_of(entry.entries()), "a choice of formulas"));
      definitions[entry.name] = {chosen.as(parse), chosen.place};
      continue;
    }
    entry.as(parse);  // a mistake in the file is named there, whatever the command line says
    definitions[entry.name] = {parameters.read(entry.name, entry.text(), "in the problem's formulas", parse),
                               entry.place};
  }
  std::set<std::string> open;
  for (const auto& entry : table->entries()) resolve(entry.name, definitions, open);
}

void FormulaScope::resolve(const std::string& name, const std::map<std::string, Definition>& definitions,
                           std::set<std::string>& open) {
  if (meanings_.contains(name) || name == "pi") return;
  const Definition& definition = definitions.at(name);
  if (!open.insert(name).second) refuse("{}: the parameter is defined through itself", definition.place);
  std::set<std::string> used;
  collect_names(definition.expression, used);
  for (const auto& other : used) resolve(other, definitions, open);
  meanings_.emplace(name,
                    at_place(definition.place, [&] { return Formula(definition.expression, meanings_); }));
}

const Formula* FormulaScope::parameter(const std::string& name) const {
  const auto found = meanings_.find(name);
  return found == meanings_.end() ? nullptr : &found->second;
}

Formula FormulaScope::scalar(const TomlValue& value) const {
  return value.as(
      [&](const std::string& text) { return Formula(parse_expression(text, names_), meanings_); });
}

Formulas FormulaScope::vector(const TomlValue& value) const {
  const auto items = value.list();
  if (std::ssize(items) != dimension_) {
    refuse("{}: the domain has {} dimensions, so this needs a list of {} formulas, not {}", value.place,
           dimension_, dimension_, items.size());
  }
  Formulas components;
  for (const auto& item : items) components.push_back(scalar(item));
  return components;
}

std::array<double, 3> FormulaScope::point(const TomlValue& value) const {
  const auto items = value.list();
  if (std::ssize(items) != dimension_)
    refuse("{}: a point of this domain has {} coordinates", value.place, dimension_);
  std::array<double, 3> point{};
  std::transform(items.begin(), items.end(), point.begin(),
                 [&](const TomlValue& item) { return number(item); });
  return point;
}

double FormulaScope::number(const TomlValue& value) const {
  const auto constant = scalar(value).constant();
  if (!constant) refuse("{}: {} must be a constant", value.place, in_quotes(value.text()));
  return *constant;
}

}  // namespace nsverify
