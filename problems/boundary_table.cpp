#include "problems/boundary_table.hpp"

namespace nsverify {
namespace {

// The types that take data, each under a key of its own name.
const Strings types_with_data{"velocity", "traction", "pressure"};

// -p n, and with a velocity nu du/dn too.
Formulas traction_of(const Formula& pressure, const Formulas& velocity, int dimension) {
  const Formula nu = Formula::variables(dimension).at("nu");
  Formulas traction(dimension);
  for (int c = 0; c < dimension; ++c) {
    for (int axis = 0; axis < dimension; ++axis) {
      const Formula viscous = velocity.empty() ? Formula() : nu * velocity[c].derivative(axis);
      traction.push_back(c == axis ? viscous - pressure : viscous);
    }
  }
  return traction;
}

}  // namespace

Strings boundary_keys_and(const Strings& others) {
  Strings keys{"type"};
  keys.insert(keys.end(), types_with_data.begin(), types_with_data.end());
  keys.insert(keys.end(), others.begin(), others.end());
  return keys;
}

Boundary read_boundary(const TomlValue& table, const FormulaScope& scope, const Problem& problem, int side) {
  // A table may be there for a further field alone.
  const bool is_exact = problem.equations && problem.solution && table.find("type") == nullptr;
  const std::string type = is_exact ? "velocity" : table.require("type").as([](const std::string& name) {
    return match_name("boundary type", name,
                      {"velocity", "no-slip", "slip", "outflow", "traction", "pressure"});
  });
  for (const auto& key : types_with_data) {
    if (const TomlValue* data = table.find(key); data != nullptr && key != type)
      refuse("{0}: a boundary of type {1} takes no {2}; that is for type = \"{2}\"", data->place, type, key);
  }
  const int d = problem.dimension();
  const Solution* source = problem.solution && table.find(type) == nullptr ? &*problem.solution : nullptr;
  Boundary boundary{.side = side, .type = Boundary::Type::outflow, .place = table.place, .name = table.name};
  if (type == "velocity") {
    boundary.type = Boundary::Type::velocity;
    boundary.velocity = source != nullptr ? source->velocity : scope.vector(table.require(type));
  } else if (type == "traction") {
    boundary.traction = source != nullptr ? traction_of(source->pressure, source->velocity, d)
                                          : scope.vector(table.require(type));
    boundary.traction.resize(d + d * d);
  } else if (type == "pressure") {
    boundary.traction =
        traction_of(source != nullptr ? source->pressure : scope.scalar(table.require(type)), {}, d);
  } else if (type != "outflow") {
    boundary.type = type == "slip" ? Boundary::Type::slip : Boundary::Type::no_slip;
    boundary.velocity.resize(d);
  }
  return boundary;
}

}  // namespace nsverify
