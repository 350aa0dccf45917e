#include "problems/functionals.hpp"

#include "problems/formula_scope.hpp"
#include "problems/sampling.hpp"

namespace nsverify {
namespace {

int side_named(const TomlValue& value, const Problem& problem) {
  if (problem.boundaries.empty()) refuse("{}: the domain has no boundary", value.place);
  const Boundary* boundary =
      value.as([&](const std::string& name) { return &find_named("boundary", name, problem.boundaries); });
  if (boundary->type == Boundary::Type::outflow)
    refuse("{}: no force acts on an outflow, and that on a traction boundary is given", value.place);
  return boundary->side;
}

Point point_inside(const TomlValue& value, const FormulaScope& scope, const Problem& problem) {
  const Point point = scope.point(value);
  if (!domain_contains(problem, point)) {
    refuse("{}: the point lies outside the domain{}", value.place,
           problem.mesh && problem.mesh->spheres.empty()
               ? "; on a curved wall, take a vertex of the mesh, or give the wall its centre and radius"
               : "");
  }
  return point;
}

}  // namespace

Functionals read_functionals(const TomlValue& table, const FormulaScope& scope, const Problem& problem) {
  const Strings names{"drag", "lift", "strouhal", "pressure_drop", "reattachment", "smallest_u", "waves"};
  table.allow_keys(names);
  Functionals functionals;
  for (const auto& name : names) {
    const TomlValue* entry = table.find(name);
    if (entry == nullptr) continue;
    Functional& functional = functionals[name] = {.place = entry->place};
    if (name == "drag" || name == "lift") {
      entry->allow_keys({"boundary", "scale"});
      functional.side = side_named(entry->require("boundary"), problem);
    } else if (name == "strouhal") {
      entry->allow_keys({"scale"});
      if (!functionals.contains("lift"))
        refuse("{}: the frequency is that of the lift, so declare 'lift' too", entry->place);
    } else {
      entry->allow_keys(name == "pressure_drop" ? Strings{"from", "to", "scale"} : Strings{"from", "to"});
      functional.from = point_inside(entry->require("from"), scope, problem);
      functional.to = point_inside(entry->require("to"), scope, problem);
      if (functional.from == functional.to) refuse("{}: 'from' and 'to' are the same point", entry->place);
    }
    if (const TomlValue* scale = entry->find("scale")) functional.scale = scope.number(*scale);
  }
  return functionals;
}

}  // namespace nsverify
