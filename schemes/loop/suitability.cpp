#include "schemes/loop/suitability.hpp"

#include <cmath>

#include "formulas/tape.hpp"
#include "harness/planning/courant.hpp"
#include "problems/data_traits.hpp"
#include "problems/sampling.hpp"
#include "problems/validation.hpp"
#include "schemes/loop/scheme_checks.hpp"
#include "schemes/loop/stepper.hpp"

namespace nsverify {
namespace {

// With three faces on walls, all velocity nodes of a tetrahedron are fixed. Refining keeps such a corner.
void refuse_fixed_tetrahedra(const Problem& problem, const Case& setup) {
  if (!problem.mesh || !problem.mesh->simplex || problem.dimension() != 3) return;
  const CellMesh& mesh = *problem.mesh;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    int walls = 0;
    int corner = 0;
    for (int i = 0; i < 4; ++i) {
      const auto side = mesh.sides.find(face_of(mesh.cell(cell), i));
      const bool is_wall = side != mesh.sides.end() && side->second >= 0 &&
                           problem.boundaries[side->second].type != Boundary::Type::outflow &&
                           problem.boundaries[side->second].type != Boundary::Type::slip;
      if (is_wall) {
        ++walls;
      } else {
        corner = i;
      }
    }
    if (walls < 3) continue;
    const Point& at = mesh.vertices[mesh.cell(cell)[corner]];
    refuse(
        "{}: the tetrahedron at ({:g}, {:g}, {:g}) has three faces on walls, so {} does not determine the "
        "pressure in its corner; split it around a new vertex, or take a cip scheme",
        problem.place, at[0], at[1], at[2], setup.element);
  }
}

void check_exact_history(const Scheme& scheme, const Problem& problem, const RunSettings& settings) {
  if (!problem.solution)
    refuse("{}: an exact history needs an exact solution, and the problem has none", problem.place);
  Formulas data = problem.solution->velocity;
  data.push_back(problem.solution->pressure);
  data.insert(data.end(), problem.forcing.begin(), problem.forcing.end());
  for (const FurtherField& field : problem.fields) {
    for (const Formulas* some : {&field.solution, &field.forcing})
      data.insert(data.end(), some->begin(), some->end());
  }
  const Tape tape(data, settings.setup.viscosity);
  const Events events = interior_events(problem, 0);
  for (int back = 1; back <= depth_of_exact_history(scheme); ++back) {
    const double time = -back * settings.dt();
    for (const Event& event : events) {
      if (std::ranges::all_of(tape.at(event.point, time), [](double value) { return std::isfinite(value); }))
        continue;
      refuse("{}: an exact history needs the solution before t = 0, and it is not finite at t = {:.3g}",
             problem.solution->velocity_place, time);
    }
  }
}

void check_conventions(const Problem& problem, const Case& setup) {
  constexpr int most_points_on_simplices = 5;
  const Conventions& given = setup.conventions;
  const Element element = element_of(setup);
  const CellRule for_errors = read_cell_rule(given.error_quadrature);
  if (element.gauss_points > 0 && element.gauss_points <= element.velocity_degree) {
    refuse("the quadrature {} leaves the mass matrix of {} singular; take gauss-{} or more", given.quadrature,
           element.name, element.velocity_degree + 1);
  }
  if (element.simplex &&
      std::max(element.gauss_points, for_errors.kind == CellRule::Kind::gauss ? for_errors.count : 0) >
          most_points_on_simplices)
    refuse("{} is on simplices, whose highest quadrature is gauss-{}", element.name,
           most_points_on_simplices);
  if (for_errors.kind != CellRule::Kind::usual && !problem.solution)
    refuse("{}: an error quadrature needs an exact solution, and the problem has none", problem.place);
  if (read_start(given.start) == Start::stokes_with_pressure && !(problem.solution && setup.viscosity > 0))
    refuse("{}: the start {} needs an exact solution and a positive viscosity", problem.place, given.start);
}

void check_equations(const Scheme& scheme, const Problem& problem, const Case& setup) {
  const std::string posed = problem.equations ? problem.equations->name : navier_stokes;
  if (!same_name(scheme.system_of_equations(), posed)) {
    refuse("the scheme {} solves the equations {}, and the problem {} has the equations {}", setup.scheme,
           scheme.system_of_equations(), setup.problem, posed);
  }
  if (!problem.members.empty() && !scheme.takes_ensembles()) {
    refuse(
        "the scheme {} advances one flow, and the problem {} is an ensemble; take ensemble-euler or "
        "ensemble-bdf2",
        setup.scheme, setup.problem);
  }
}

}  // namespace

void check_suitable(const Scheme& scheme, const Problem& problem, const RunSettings& settings) {
  const Case& setup = settings.setup;
  if (problem.dimension() > scheme.max_dimension()) {
    refuse("the scheme {} is defined in {} dimensions, and the problem {} has {}", setup.scheme,
           scheme.max_dimension(), setup.problem, problem.dimension());
  }
  check_equations(scheme, problem, setup);
  scheme.check_problem(problem, settings);
  check_conventions(problem, setup);
  if (setup.conventions.steady && !has_constant_data(problem)) {
    refuse("{}: its data depend on t, so it has no steady equations; leave out --steady", problem.place);
  }
  if (setup.conventions.has_exact_history()) check_exact_history(scheme, problem, settings);
  try {
    checked_times(scheme, settings);
    if (problem.equations) check_errors_of_fields(scheme, problem, setup);
  } catch (const SchemeMistake& mistake) {
    throw InputError(mistake_sentence(setup.scheme, "", mistake.what()));
  }
  if (scheme.chooses_steps() && settings.wants("stable_dt"))
    refuse("{} chooses its own steps, so it has no stable_dt", setup.scheme);
  if (scheme.penalty_weights()) return;
  if (!find_element(setup.element).equal_order() && !find_element(setup.element).bubble)
    refuse_fixed_tetrahedra(problem, setup);
  for (const auto& boundary : problem.boundaries) {
    if (boundary.type != Boundary::Type::slip || normal_axis(problem, boundary.side) >= 0) continue;
    refuse(
        "{}: the scheme {} fixes one component at a slip wall, so the wall must be perpendicular to one "
        "axis; split it into such groups, or take a cip scheme",
        boundary.place, setup.scheme);
  }
}

std::optional<CourantCondition> advised_step(const Scheme& scheme, const Problem& problem,
                                             const RunSettings& settings) {
  auto condition = scheme.courant_condition(find_element(settings.setup.element).velocity_degree);
  if (!condition) return std::nullopt;
  const double speed = scales_of(problem, settings.setup.viscosity, settings.end_time).advection;
  // The penalty on the boundary acts as a flow of speed B would.
  const auto penalties = scheme.penalty_weights();
  const double fastest = std::max(speed, penalties ? penalties->speed : 0);
  if (fastest == 0) return std::nullopt;
  if (problem.mesh)
    condition->factor *= std::pow(problem.mesh->shortest_edge() / settings.mesh_size, condition->power);
  // The conditions are stated for a domain of length 1.
  condition->factor *= std::pow(longest_side(problem.box), 1 - condition->power) / fastest;
  const double viscous = scheme.viscous_step_limit() * settings.setup.viscosity / (fastest * fastest);
  // In proportion to h, so that finer levels refine the time too.
  if (viscous > step_under(*condition, settings)) return CourantCondition{viscous / settings.h(), 1};
  return condition;
}

}  // namespace nsverify
