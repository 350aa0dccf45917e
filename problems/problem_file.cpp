#include "problems/problem_file.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "harness/model/box_sides.hpp"
#include "harness/planning/study_file.hpp"
#include "harness/support/digest.hpp"
#include "harness/support/toml_value.hpp"
#include "problems/domain_file.hpp"
#include "problems/ensemble.hpp"
#include "problems/field_tables.hpp"

namespace nsverify {
namespace {

// Reads `velocity`, or takes the curl of a `stream_function` or `potential`. It also returns the place.
std::pair<Formulas, std::string> read_velocity(const TomlValue& table, const FormulaScope& scope,
                                               int dimension) {
  const std::string fitting = dimension == 2 ? "stream_function" : "potential";
  if (const TomlValue* other = table.find(dimension == 2 ? "potential" : "stream_function"))
    refuse("{}: in {} dimensions the velocity is the curl of a '{}'", other->place, dimension, fitting);
  const TomlValue* source = table.find(fitting);
  if (source == nullptr) return {scope.vector(table.require("velocity")), table.require("velocity").place};
  if (table.find("velocity") != nullptr) refuse("{}: give this or 'velocity', not both", source->place);
  const Formulas potential = dimension == 2 ? Formulas{{}, {}, scope.scalar(*source)} : scope.vector(*source);
  Formulas curl;
  for (int c = 0; c < dimension; ++c) {
    const auto slope = [&](int component, int axis) {
      return at_place(source->place, [&] { return potential[component % 3].bounded_derivative(axis % 3); });
    };
    curl.push_back(slope(c + 2, c + 1) - slope(c + 1, c + 2));
  }
  return {curl, source->place};
}

void read_solution(Problem& problem, const TomlValue& file, const FormulaScope& scope, int dimension) {
  for (const auto* key : {"initial", "forcing"}) {
    if (const TomlValue* table = file.find(key)) {
      refuse("{}: this is derived from [solution]; give only one of the two", table->place);
    }
  }
  const TomlValue& table = file.require("solution");
  table.allow_keys(with_field_names({"velocity", "stream_function", "potential", "pressure"}, problem));
  std::tie(problem.initial_velocity, problem.initial_place) = read_velocity(table, scope, dimension);
  const TomlValue& pressure = table.require("pressure");
  problem.solution = {problem.initial_velocity, scope.scalar(pressure), problem.initial_place,
                      pressure.place};
  problem.forcing = derive_forcing(*problem.solution, problem.advection);
}

void read_data(Problem& problem, const TomlValue& file, const FormulaScope& scope, int dimension) {
  const TomlValue* initial = file.find("initial");
  if (initial == nullptr) refuse("{}: the file needs a [solution] or an [initial] velocity", file.place);
  initial->allow_keys(with_field_names({"velocity", "stream_function", "potential"}, problem));
  std::tie(problem.initial_velocity, problem.initial_place) = read_velocity(*initial, scope, dimension);
  problem.forcing.resize(problem.initial_velocity.size());
  if (const TomlValue* forcing = file.find("forcing")) {
    forcing->allow_keys(with_field_names({"velocity"}, problem));
    if (!problem.equations || forcing->find("velocity") != nullptr)
      problem.forcing = scope.vector(forcing->require("velocity"));
  }
  problem.facts.errors = ErrorSource::successive_levels;
  problem.facts.smoothness = Smoothness::unknown;
}

Strings default_levels(const Problem& problem) {
  if (problem.mesh) return {"0", "1", "2"};
  // Differences of levels lose one, and three dimensions cost far more.
  std::vector<int> levels = problem.dimension() == 3 ? std::vector{3, 4, 6} : std::vector{8, 16, 32};
  if (!problem.solution) levels.insert(levels.begin(), problem.dimension() == 3 ? 2 : 4);
  if (!is_of_unit_size(problem.facts.sides)) return counts_that_follow(problem.facts.sides, levels);
  Strings texts;
  for (const int cells : levels) texts.push_back(std::to_string(cells));
  return texts;
}

// A file's own parameter of that name comes first.
std::string read_mesh_kind(const TomlValue& file, Parameters& parameters) {
  const Strings declared = names_of(parameters.declared());
  if (file.require("domain").find("box") == nullptr ||
      std::ranges::any_of(declared, [](const std::string& name) { return same_name(name, "mesh"); }))
    return "structured";
  return parameters.option("mesh", {"structured", "unstructured", "delaunay"},
                           "equal cells, or by Gmsh's frontal or Delaunay algorithm");
}

Settings read_defaults(const TomlValue& file, const Problem& problem) {
  Settings given = settings_from(file);
  given.erase("steady");  // here it describes the flow, and does not choose the method
  return overlay({{problem.mesh ? "refine" : "cells", {default_levels(problem), "the default levels"}},
                  {"dt", {{"h/2"}, place_of_default_step}}},
                 given);
}

std::string equations_of(const TomlValue& file, const Problem& problem) {
  Strings lines;
  if (problem.equations) lines.push_back(problem.equations->text());
  const auto show = [&](const std::string& label, const TomlValue& value) {
    Strings items;
    for (const auto& item : value.list()) {
      items.push_back(item.kind == TomlValue::Kind::array ? fmt::format("[{}]", join(item.texts(), ", "))
                                                          : item.text());
    }
    const std::string joined = join(items, ", ");
    lines.push_back(items.size() > 1 ? fmt::format("{} = ({})", label, joined) : label + " = " + joined);
  };
  for (const auto* key : {"domain", "ensemble", "equation", "solution", "initial", "forcing"}) {
    if (const TomlValue* table = file.find(key)) {
      for (const auto& entry : table->entries()) show(fmt::format("{} {}", key, entry.name), entry);
    }
  }
  for (const auto* key : {"boundary", "functionals"}) {
    if (file.find(key) == nullptr) continue;
    for (const auto& side : file.require(key).entries()) {
      for (const auto& entry : side.entries()) {
        if (entry.kind != TomlValue::Kind::table) {
          show(fmt::format("{} {}", side.name, entry.name), entry);
          continue;
        }
        for (const auto& of_field : entry.entries())
          show(fmt::format("{} {} {}", side.name, entry.name, of_field.name), of_field);
      }
    }
  }
  return join(lines, "\n");
}

// `equations=NAME` gives further fields to a problem that has none. A file's own parameter comes first.
std::optional<std::string> take_added_equations(const TomlValue& file,
                                                std::vector<Choice::Assignment>& assignments) {
  const auto given = std::ranges::find(assignments, "equations", &Choice::Assignment::name);
  const TomlValue* own = file.find("parameters");
  if (given == assignments.end() || (own != nullptr && own->find("equations") != nullptr))
    return std::nullopt;
  if (const TomlValue* stated = file.find("equations"))
    refuse("{}: the problem states its equations, so it takes no others", stated->place);
  std::string source = given->value;
  assignments.erase(given);
  return source;
}

void remove_forcing(Problem& problem) {
  problem.forcing = Formulas(problem.dimension());
  if (problem.solution) problem.facts.errors = ErrorSource::none;
  problem.solution.reset();
  for (FurtherField& field : problem.fields) {
    field.forcing = Formulas(field.forcing.size());
    field.solution.clear();
  }
}

// The whole problem, or with its `values` one member of an ensemble.
Problem read_flow(const TomlValue& file, const std::string& file_name, DomainReader domain,
                  std::vector<Choice::Assignment> assignments, const std::vector<TomlValue>& values) {
  const auto added_equations = take_added_equations(file, assignments);
  Parameters parameters(assignments);
  const FormulaScope scope(domain.dimension(), file.find("parameters"), parameters, values);
  const bool periodic =
      parameters.option("boundary", {"file", "periodic"},
                        "the file's conditions, or periodic in all directions") == "periodic";
  const bool unforced =
      parameters.option("forcing", {"file", "none"},
                        "with none, a solution gives only initial and boundary values") == "none";
  const std::string mesh_kind = read_mesh_kind(file, parameters);
  Problem problem{
      .place = file_name, .unstructured = mesh_kind != "structured", .delaunay = mesh_kind == "delaunay"};
  parameters.refuse_unknown();
  if (added_equations) problem.equations = load_equations(*added_equations);
  if (const TomlValue* stated = file.find("equations")) {
    problem.equations = stated->as([&](const std::string& source) {
      return load_equations(source, std::filesystem::path(file_name).parent_path());
    });
  }

  if (const TomlValue* equation = file.find("equation")) {
    equation->allow_keys({"advection"});
    problem.advection = scope.vector(equation->require("advection"));
    problem.advection_place = equation->require("advection").place;
  }
  try {
    (file.find("solution") != nullptr ? read_solution : read_data)(problem, file, scope, domain.dimension());
  } catch (const std::domain_error&) {
    refuse("{}: the solution has no derivative: it divides by zero", file_name);
  }
  domain.read_into(problem, file.find("boundary"), scope, periodic);
  read_fields(problem, file, scope, added_equations.has_value());
  if (const TomlValue* table = file.find("functionals"))
    problem.functionals = read_functionals(*table, scope, problem);
  problem.facts.steady = file.flag_or("steady", false);
  problem.facts.defaults = read_defaults(file, problem);
  if (unforced) remove_forcing(problem);
  problem.facts.parameters = parameters.declared();
  return problem;
}

}  // namespace

Problem parse_problem(std::string_view text, const std::string& file_name,
                      const std::vector<Choice::Assignment>& assignments) {
  const TomlValue file = parse_toml(text, file_name);
  file.allow_keys({"name",     "summary", "source",  "smooth",   "steady",      "viscosity", "end_time",
                   "cells",    "refine",  "dt",      "pictures", "parameters",  "domain",    "equation",
                   "solution", "initial", "forcing", "boundary", "functionals", "equations", "ensemble"});
  const DomainReader domain(file.require("domain"), std::filesystem::path(file_name).parent_path());
  const TomlValue* ensemble = file.find("ensemble");
  std::vector<Problem> members;
  for (const auto& values :
       ensemble != nullptr ? values_of_members(*ensemble) : std::vector<std::vector<TomlValue>>(1))
    members.push_back(read_flow(file, file_name, domain, assignments, values));
  Problem problem =
      ensemble != nullptr ? ensemble_of(std::move(members), ensemble->place) : std::move(members.front());

  problem.description = {trim(file.text_or("name", "")), file.text_or("summary", ""),
                         file.text_or("source", ""), equations_of(file, problem)};
  if (problem.description.name.empty())
    problem.description.name = std::filesystem::path(file_name).stem().string();
  problem.facts.label = problem.description.name;
  for (const auto& [key, value] : assignments) {
    problem.facts.label += fmt::format("{}{}={}", &key == &assignments[0].name ? ':' : ',', key, value);
  }
  problem.digest = digest_of(std::string(text) + problem.facts.label + domain.digest() +
                             (problem.equations ? problem.equations->digest : ""));
  if (file.find("smooth") != nullptr) {
    problem.facts.smoothness = file.flag_or("smooth", true) ? Smoothness::smooth : Smoothness::rough;
  }
  return problem;
}

Problem load_problem(std::string_view source) {
  // A path may hold colons of its own; the parameters start at the last one.
  std::error_code ignored;
  const auto colon =
      std::filesystem::is_regular_file(source, ignored) ? std::string_view::npos : source.rfind(':');
  const std::string name = trim(source.substr(0, colon));
  if (name.empty()) refuse("a name is missing");
  const auto assignments = colon == std::string_view::npos
                               ? std::vector<Choice::Assignment>{}
                               : parse_choice("problem" + std::string(source.substr(colon))).assignments;
  if (names_a_file(name)) return parse_problem(read_text_file(name), name, assignments);
  const EmbeddedFile& builtin = find_named("problem", name, builtin_problems());
  return parse_problem(builtin.text, std::string(builtin.name), assignments);
}

double default_number(const Problem& problem, const std::string& key) {
  const Settings& defaults = problem.facts.defaults;
  return defaults.contains(key) ? read_number(defaults.at(key).values.front()) : 1;
}

}  // namespace nsverify
