#include "schemes/common/discretisation.hpp"

namespace nsverify {

Discretisation::Discretisation(const Problem& of, const RunSettings& settings,
                               const std::optional<PenaltyWeights>& penalties, double h_factor)
    : problem(of),
      nu(settings.setup.viscosity),
      h(h_factor * settings.h()),
      space(problem, element_of(settings.setup), settings.cells),
      boundary(space, problem, nu),
      forcing(space, problem, nu),
      solver(space, boundary, settings.setup.solver),
      end_time(settings.end_time),
      scales(scales_of(problem, nu, end_time)) {
  if (penalties) penalty_method.emplace(space, problem, nu, settings.dt(), *penalties, &solver);
  if (!problem.advection.empty()) advection.emplace(problem.advection, nu);
  for (const auto& [name, formula] : problem.coefficients) coefficients[name] = problem.coefficient(name, nu);
  for (const FurtherField& field : problem.fields) fields.try_emplace(field.name(), space, field, nu);
  for (const Problem& member : problem.members) members.emplace_back(space, member, nu);
}

void Discretisation::restart() {
  solver.restart();
  projector.restart();
  side_results = {};
  joint_results.clear();
}

}  // namespace nsverify
