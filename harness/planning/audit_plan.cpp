#include "harness/planning/audit_plan.hpp"

#include <filesystem>

#include "harness/planning/courant.hpp"
#include "harness/planning/scheme_variants.hpp"
#include "harness/support/choice_text.hpp"

namespace nsverify {
namespace {

std::string element_in(const Case& setup, const Engine& engine) {
  return setup.element.empty() ? engine.scheme(setup.scheme).elements.front() : setup.element;
}

// The names are those of pairs, such as Q3Q2, or MINI.
int velocity_degree(const std::string& element) {
  return element == "MINI" ? 1 : element.at(1) - '0';
}

std::string with_equations(const std::string& problem, const std::string& equations) {
  return equations.empty() ? problem : with_parameter(problem, "equations", equations);
}

// The equations that the scheme solves are built in, or stand in the file that is given.
std::string equations_for(const std::string& scheme, const Settings& given, const Engine& engine) {
  std::string name = engine.scheme(scheme).equations;
  if (name.empty()) return name;
  if (given.contains("equations")) {
    const auto& [files, place] = given.at("equations");
    for (const auto& file : files) {
      at_place(place, [&] { engine.problem(with_equations("crossed-waves", file)); });
      if (same_name(std::filesystem::path(file).stem().string(), name)) return file;
    }
  }
  try {
    return engine.problem(with_equations("crossed-waves", name)).equations;
  } catch (const InputError&) {
    refuse("the scheme {0} solves the equations {1}, which are not built in; add --equations {1}.toml",
           scheme, name);
  }
}

Study::Part part_for(const Case& setup, const Engine& engine, const std::string& title,
                     const std::map<std::string, Strings>& values) {
  Study::Part part{.title = title};
  const auto set = [&](const std::string& key, const Strings& given) {
    part.settings[key] = {given, "the audit"};
  };
  for (const auto& [key, given] : values) set(key, given);
  // The further fields are judged in the norms of the velocity.
  for (const MeasuredField& field : engine.problem(values.at("problem").front()).fields) {
    for (const auto& name : values.at("quantities")) {
      ErrorNorm norm = norm_named(name).value();
      if (std::exchange(norm.field, field) == MeasuredField::velocity)
        part.settings["quantities"].values.push_back(norm.name());
    }
  }
  set("scheme", {setup.scheme});
  set("element", {element_in(setup, engine)});
  set("history", {setup.conventions.history});
  if (engine.scheme(setup.scheme).chooses_steps) set("uneven", {"alternating"});
  return part;
}

}  // namespace

std::vector<Case> plan_audit(const Settings& given, const Engine& engine) {
  if (!given.contains("scheme"))
    refuse(
        "no scheme is given: add --scheme NAME or --scheme FILE.cpp ('nsverify list schemes' shows the "
        "names)");
  const Setting& schemes = given.at("scheme");
  refuse_repeats(schemes);
  std::vector<Case> cases;
  for (const auto& scheme : schemes.values) {
    const Strings elements = at_place(schemes.place, [&] { return engine.scheme(scheme).elements; });
    Case& setup = cases.emplace_back(Case{.scheme = scheme,
                                          .conventions = conventions_from(given),
                                          .equations = equations_for(scheme, given, engine)});
    if (!given.contains("element")) continue;
    const auto& [names, place] = given.at("element");
    if (names.size() > 1) refuse("{}: an audit takes one element", place);
    setup.element = at_place(fmt::format("{}: {}", place, scheme),
                             [&, &name = names[0]] { return match_name("element", name, elements); });
  }
  return cases;
}

Study::Part steady_ladder(const Case& setup, const SchemeHabits& habits, const Engine& engine) {
  const std::string element = element_in(setup, engine);
  const int degree = velocity_degree(element);
  const Strings cells = degree <= 2   ? Strings{"4", "8", "16", "32"}
                        : degree <= 4 ? Strings{"2", "4", "8", "16"}
                                      : Strings{"2", "3", "4", "6"};
  // A splitting errs by the pressure's gradient times a power of dt, so it gets a flow without one.
  const std::string problem =
      with_equations(habits.keeps_steady_flows ? "steady-vortex" : "steady-vortex:P=0", setup.equations);
  const double viscosity = habits.has_explicit_diffusion ? 0.01 : 0.1;
  const double end_time = habits.has_explicit_diffusion ? 0.01 : 0.1;
  double dt = habits.has_explicit_diffusion ? 5e-5 : 5e-3;
  // The step is stable on one further level too.
  const RunSettings next{
      {setup.scheme, problem, problem, element, "auto", viscosity}, 2 * std::stoi(cells.back()), 1, end_time};
  if (const auto advice = engine.advised_step(next)) dt = std::min(dt, step_under(*advice, next));
  return part_for(setup, engine, "orders in h",
                  {{"problem", {problem}},
                   {"cells", cells},
                   {"dt", {fmt::format("{:.2g}", dt)}},
                   {"viscosity", {fmt::format("{}", viscosity)}},
                   {"end_time", {fmt::format("{}", end_time)}},
                   {"quantities", {"u_l2", "u_h1", "p_l2"}}});
}

Study::Part stiff_ladder(const Case& setup, const std::string& problem, const Engine& engine) {
  const bool is_low = velocity_degree(element_in(setup, engine)) <= 2;
  return part_for(setup, engine, "orders with steps that are long for the mesh",
                  {{"problem", {with_equations(problem, setup.equations)}},
                   {"viscosity", {"1"}},
                   {"cells", is_low ? Strings{"8", "16", "32"} : Strings{"4", "8", "16"}},
                   {"quantities", {"u_l2l2", "u_l2h1", "p_mean_l2"}}});
}

}  // namespace nsverify
