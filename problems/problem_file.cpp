#include "problems/problem_file.hpp"

#include <algorithm>
#include <cmath>

#include "harness/digest.hpp"
#include "harness/study.hpp"
#include "harness/toml_value.hpp"
#include "problems/formula_scope.hpp"

namespace nsverify {
namespace {

Box read_box(const TomlValue& domain, const FormulaScope& scope) {
  Box box;
  for (const auto& range : domain.require("box").list()) {
    const auto ends = range.list();
    if (ends.size() != 2) refuse("{}: expected [lower, upper], as in box = [[0, 1], [0, 1]]", range.place);
    box.push_back({scope.number(ends[0]), scope.number(ends[1])});
    if (box.back().length() <= 0) refuse("{}: the upper end must lie above the lower", range.place);
  }
  if (const TomlValue* periodic = domain.find("periodic")) {
    Strings axes{"x", "y", "z"};
    axes.resize(box.size());
    for (const auto& item : periodic->list()) {
      const auto axis = item.as([&](const std::string& name) { return match_name("direction", name, axes); });
      box[axis[0] - 'x'].periodic = true;
    }
  }
  return box;
}

Boundary read_boundary(const TomlValue& table, const FormulaScope& scope, const Formulas* exact_velocity) {
  table.allow_keys({"type", "velocity"});
  const std::string type = table.require("type").as([](const std::string& name) {
    return match_name("boundary type", name, {"velocity", "no-slip", "outflow"});
  });
  Boundary boundary{.place = table.place};
  const TomlValue* velocity = table.find("velocity");
  if (type != "velocity") {
    if (velocity != nullptr) refuse("{}: a boundary of type {} takes no velocity", velocity->place, type);
    boundary.type = type == "outflow" ? Boundary::Type::outflow : Boundary::Type::no_slip;
  } else if (velocity == nullptr && exact_velocity != nullptr) {
    boundary.velocity = *exact_velocity;
  } else {
    boundary.velocity = scope.vector(table.require("velocity"));
  }
  return boundary;
}

// `box` is periodic as the file says; `problem.box` may be so in more directions.
void read_boundaries(Problem& problem, const Box& box, const TomlValue* tables, const FormulaScope& scope) {
  const Strings sides(side_names.begin(), side_names.begin() + 2 * problem.dimension());
  if (tables != nullptr) tables->allow_keys(sides);
  const Formulas* exact_velocity = problem.solution ? &problem.solution->velocity : nullptr;
  for (int side = 0; side < std::ssize(sides); ++side) {
    const TomlValue* table = tables != nullptr ? tables->find(sides[side]) : nullptr;
    if (table != nullptr && box[side / 2].periodic) {
      refuse("{}: the box is periodic here, so this side takes no condition", table->place);
    }
    if (problem.box[side / 2].periodic) continue;
    if (table == nullptr && exact_velocity == nullptr) {
      refuse("{}: the boundary '{}' has no condition; add [boundary.{}] with a type", problem.place,
             sides[side], sides[side]);
    }
    Boundary boundary = table != nullptr
                            ? read_boundary(*table, scope, exact_velocity)
                            : Boundary{.velocity = *exact_velocity, .place = problem.initial_place};
    boundary.side = side;
    if (boundary.type == Boundary::Type::no_slip) boundary.velocity.resize(problem.dimension());
    problem.boundaries.push_back(std::move(boundary));
  }
}

void read_solution(Problem& problem, const TomlValue& file, const FormulaScope& scope) {
  for (const auto* key : {"initial", "forcing"}) {
    if (const TomlValue* table = file.find(key)) {
      refuse("{}: this is derived from [solution]; give only one of the two", table->place);
    }
  }
  const TomlValue& table = file.require("solution");
  table.allow_keys({"velocity", "pressure"});
  const TomlValue& velocity = table.require("velocity");
  const TomlValue& pressure = table.require("pressure");
  problem.solution = {scope.vector(velocity), scope.scalar(pressure), velocity.place, pressure.place};
  problem.initial_velocity = problem.solution->velocity;
  problem.initial_place = velocity.place;
  problem.forcing = derive_forcing(*problem.solution);
}

void read_data(Problem& problem, const TomlValue& file, const FormulaScope& scope) {
  const TomlValue* initial = file.find("initial");
  if (initial == nullptr) refuse("{}: the file needs a [solution] or an [initial] velocity", file.place);
  initial->allow_keys({"velocity"});
  problem.initial_velocity = scope.vector(initial->require("velocity"));
  problem.initial_place = initial->require("velocity").place;
  problem.forcing.resize(problem.dimension());
  if (const TomlValue* forcing = file.find("forcing")) {
    forcing->allow_keys({"velocity"});
    problem.forcing = scope.vector(forcing->require("velocity"));
  }
  problem.facts.errors = ErrorSource::successive_levels;
  problem.facts.smoothness = Smoothness::unknown;
}

Settings read_defaults(const TomlValue& file, const Problem& problem) {
  // Differences of levels lose one, and three dimensions cost far more.
  Strings cells = problem.dimension() == 3 ? Strings{"3", "4", "6"} : Strings{"8", "16", "32"};
  if (!problem.solution) cells.insert(cells.begin(), problem.dimension() == 3 ? "2" : "4");
  return overlay({{"cells", {cells, "the default cells"}}, {"dt", {{"h/2"}, "the default dt"}}},
                 settings_from(file));
}

std::string equations_of(const TomlValue& file) {
  Strings lines;
  const auto show = [&](const std::string& label, const TomlValue& value) {
    Strings items;
    for (const auto& item : value.list()) {
      items.push_back(item.kind == TomlValue::Kind::array ? fmt::format("[{}]", join(item.texts(), ", "))
                                                          : item.text());
    }
    const std::string joined = join(items, ", ");
    lines.push_back(items.size() > 1 ? fmt::format("{} = ({})", label, joined) : label + " = " + joined);
  };
  for (const auto* key : {"domain", "solution", "initial", "forcing"}) {
    if (const TomlValue* table = file.find(key)) {
      for (const auto& entry : table->entries()) show(fmt::format("{} {}", key, entry.name), entry);
    }
  }
  if (const TomlValue* boundaries = file.find("boundary")) {
    for (const auto& side : boundaries->entries()) {
      for (const auto& entry : side.entries()) show(fmt::format("{} {}", side.name, entry.name), entry);
    }
  }
  return join(lines, "\n");
}

}  // namespace

Problem parse_problem(std::string_view text, const std::string& file_name,
                      const std::vector<Choice::Assignment>& assignments) {
  const TomlValue file = parse_toml(text, file_name);
  file.allow_keys({"name", "summary", "source", "smooth", "viscosity", "end_time", "cells", "dt",
                   "parameters", "domain", "solution", "initial", "forcing", "boundary"});
  const TomlValue& domain = file.require("domain");
  domain.allow_keys({"box", "periodic"});
  const TomlValue& ranges = domain.require("box");
  const auto dimension = static_cast<int>(ranges.list().size());
  if (dimension != 2 && dimension != 3)
    refuse("{}: a box has two or three [lower, upper] pairs", ranges.place);

  Parameters parameters(assignments);
  const FormulaScope scope(dimension, file.find("parameters"), parameters);
  const bool periodic =
      parameters.option("boundary", {"file", "periodic"},
                        "the file's conditions, or periodic in all directions") == "periodic";
  const bool unforced =
      parameters.option("forcing", {"file", "none"},
                        "with none, a solution gives only initial and boundary values") == "none";
  parameters.refuse_unknown();

  const Box box = read_box(domain, scope);
  Problem problem{.place = file_name, .box = box};
  for (auto& interval : problem.box) interval.periodic = interval.periodic || periodic;
  try {
    (file.find("solution") != nullptr ? read_solution : read_data)(problem, file, scope);
  } catch (const std::domain_error&) {
    refuse("{}: the solution has no derivative: it divides by zero", file_name);
  }
  read_boundaries(problem, box, file.find("boundary"), scope);
  problem.facts.defaults = read_defaults(file, problem);
  if (unforced) {
    problem.forcing = Formulas(dimension);
    if (problem.solution) problem.facts.errors = ErrorSource::none;
    problem.solution.reset();
  }

  problem.description = {trim(file.text_or("name", "")), file.text_or("summary", ""),
                         file.text_or("source", ""), equations_of(file)};
  if (problem.description.name.empty())
    problem.description.name = std::filesystem::path(file_name).stem().string();
  problem.facts.label = problem.description.name;
  for (const auto& [key, value] : assignments) {
    problem.facts.label += fmt::format("{}{}={}", &key == &assignments[0].name ? ':' : ',', key, value);
  }
  problem.digest = digest_of(std::string(text) + problem.facts.label);
  if (file.find("smooth") != nullptr) {
    problem.facts.smoothness = file.flag_or("smooth", true) ? Smoothness::smooth : Smoothness::rough;
  }
  problem.facts.parameters = parameters.declared();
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

}  // namespace nsverify
