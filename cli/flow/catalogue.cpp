#include "cli/flow/catalogue.hpp"

#include "cli/flow/shipped_studies.hpp"
#include "fem/solvers/preconditioner.hpp"
#include "harness/model/quantity.hpp"
#include "problems/forcing_check.hpp"
#include "problems/problem_file.hpp"
#include "reports/tables/table.hpp"
#include "schemes/loop/scheme_checks.hpp"

namespace nsverify {
namespace {

using Items = std::vector<Catalogue::Item>;
constexpr auto left = Table::Align::left;

std::string section(std::string_view heading, std::string_view body) {
  if (trim(body).empty()) return "";
  std::string text = fmt::format("\n{}:\n  ", heading);
  for (const char c : trim(body)) text += c == '\n' ? std::string("\n  ") : std::string(1, c);
  return text + "\n";
}

std::string described(const Description& description, const std::vector<Parameter>& parameters) {
  Table table{{{"name", left}, {"default", left}, {"meaning", left}}};
  for (const auto& parameter : parameters)
    table.rows.push_back({parameter.name, parameter.default_value, parameter.help});
  return description.name + (description.summary.empty() ? "" : ": ") + description.summary + "\n" +
         section("Source", description.source) + section("Equations", description.equations) +
         section("Parameters", parameters.empty() ? "" : to_terminal(table, false));
}

template <class Base>
Items registered() {
  Items items;
  for (const auto& entry : Registry<Base>::entries()) items.push_back({entry.name, entry.summary});
  return items;
}

template <class Base>
std::string describe_registered(const std::string& choice) {
  const auto made = Registry<Base>::make(choice);
  return described(made.description, made.parameters);
}

std::string describe_scheme(const std::string& choice) {
  const auto [scheme, description, parameters] = checked_scheme(choice);
  const Element element = find_element(scheme->elements().front());
  const Bounds bounds = scheme->bounds_on({}, element.velocity_degree);
  Table table{{{"quantity", left}, {"bound", left}, {"footing", left}, {"source", left}}};
  // The quantities of further fields come last.
  Strings names = names_of(quantities());
  for (const auto& [name, bound] : bounds) {
    if (!norm_named(name)) names.push_back(name);
  }
  for (const auto& name : names) {
    const auto bound = bounds.find(name);
    if (bound != bounds.end())
      table.rows.push_back(
          {name, to_string(bound->second), to_string(bound->second.footing), bound->second.source});
  }
  const std::string system = scheme->system_of_equations();
  Strings own;
  for (const auto& [name, meaning] : scheme->own_quantities())
    own.push_back(fmt::format("{}: {}", name, meaning));
  return described(description, parameters) +
         section("System of equations", system == navier_stokes ? "" : system) +
         section("Quantities of its own", join(own, "\n")) +
         section("Elements", join(scheme->elements(), ", ")) +
         section("Error bounds on " + element.name, to_terminal(table, false));
}

Items problems() {
  Items items;
  for (const auto& file : builtin_problems()) {
    items.push_back({std::string(file.name), load_problem(file.name).description.summary});
  }
  return items;
}

std::string settings_text(const Settings& settings) {
  std::string text;
  for (const auto& [key, setting] : settings)
    text += fmt::format("{} = {}\n", key, join(setting.values, ", "));
  return text;
}

std::string describe_problem(const std::string& choice) {
  const Problem problem = load_problem(choice);
  return described(problem.description, problem.facts.parameters) +
         section("Forcing", forcing_statement(problem, default_number(problem, "viscosity"),
                                              default_number(problem, "end_time"))) +
         section("Defaults", settings_text(problem.facts.defaults));
}

Items studies() {
  Items items;
  for (const auto& file : shipped_studies())
    items.push_back({std::string(file.name), shipped_study(file.name).title});
  return items;
}

std::string describe_study(const std::string& name) {
  const Study quick = shipped_study(name);
  std::string text = described({quick.name, quick.title, quick.source}, {}) + section("Note", quick.note);
  for (const auto& size : study_sizes) {
    for (const auto& part : shipped_study(name, size).parts) {
      text += section(fmt::format("{} ({})", part.title.empty() ? "Ladder" : part.title, size),
                      settings_text(part.settings));
    }
  }
  return text;
}

Items systems() {
  Items items;
  for (const auto& file : builtin_equations())
    items.push_back({std::string(file.name), load_equations(std::string(file.name))->summary});
  return items;
}

std::string describe_system(const std::string& name) {
  const auto equations = load_equations(name);
  return described({equations->name, equations->summary, "", equations->text()}, {}) +
         section("Coefficients, from the problem's [parameters]", join(equations->coefficients, ", "));
}

// They include the errors of the fields that the built-in systems have.
std::vector<Quantity> builtin_quantities() {
  MeasuredFields fields;
  for (const auto& file : builtin_equations())
    std::ranges::transform(load_equations(std::string(file.name))->fields, std::back_inserter(fields),
                           &EquationSet::Field::measured);
  return quantities_with(fields);
}

Items measured() {
  Items items;
  for (const auto& quantity : builtin_quantities())
    items.push_back({std::string(quantity.name),
                     fmt::format("{}{}", quantity.meaning, quantity.on_request ? " (on request)" : "")});
  return items;
}

std::string describe_quantity(const std::string& name) {
  const auto all = builtin_quantities();
  const Quantity& quantity = find_named("quantity", name, all);
  return fmt::format("{}: {}\n", quantity.name, quantity.meaning);
}

}  // namespace

const std::vector<Catalogue>& catalogues() {
  static const std::vector<Catalogue> all{
      {"schemes", registered<Scheme>, describe_scheme},
      {"problems", problems, describe_problem},
      {"equations", systems, describe_system},
      {"solvers", registered<LinearSolver>, describe_registered<LinearSolver>},
      {"preconditioners", registered<Preconditioner>, describe_registered<Preconditioner>},
      {"studies", studies, describe_study},
      {"quantities", measured, describe_quantity}};
  return all;
}

}  // namespace nsverify
