#include "fem/initial_projection.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fem/assembly/tables.hpp"
#include "fem/solvers/scalar_solver.hpp"
#include "problems/sampling.hpp"

namespace nsverify {

namespace {

Numbers projection_on(const detail::Tables& tables, const detail::ScalarSpace& space,
                      const Formulas& formulas, double viscosity, double time) {
  const auto components = static_cast<int>(formulas.size());
  const AnalyticField field(formulas, viscosity);
  Numbers load(components * space.layout().owned());
  for (const auto& block : tables.blocks)
    space.test_values(block, block.sample(field.at({{time}}), components), load);
  return detail::ScalarSolver::factor(space.layout(), *space.pattern, space.mass)
      ->solution(space.layout(), load, components);
}

}  // namespace

Velocity l2_projection(const Space& space, const Formulas& velocity, double viscosity, double time) {
  return Velocity(projection_on(space.tables(), space.tables().velocity, velocity, viscosity, time));
}

Pressure l2_projection(const Space& space, const Formula& pressure, double viscosity, double time) {
  return Pressure(projection_on(space.tables(), space.tables().pressure, {pressure}, viscosity, time));
}

std::optional<PressureOperator> equal_order_penalty(const Space& space) {
  const detail::Tables& tables = space.tables();
  if (!tables.element.equal_order()) return std::nullopt;
  const double spacing_squared =
      std::pow(space.volume() / tables.pressure.layout().total(), 2.0 / tables.dimension);
  return spacing_squared / 10 * space.pressure_stiffness();
}

Velocity project_initial_velocity(const Space& space, const Problem& problem, double viscosity,
                                  SaddlePointSolver& solver, double pressure_jumps, bool with_pressure,
                                  double time) {
  const detail::Tables& tables = space.tables();
  const int d = tables.dimension;
  const AnalyticField field(problem.initial_velocity, viscosity, d);
  const Shape initial = field.at({{time}});

  // Where no wall holds a component, constants solve the homogeneous problem. A trace of the L2 product
  // removes them; it changes u0 by less than 1e-8 of its error.
  std::vector<bool> held(d);
  for (const auto& side : problem.boundaries) {
    for (int c = 0; c < d; ++c) {
      if (side.type != Boundary::Type::outflow &&
          (side.type != Boundary::Type::slip || normal_axis(problem, side.side) == c))
        held[c] = true;
    }
  }
  const bool has_walls = std::count(held.begin(), held.end(), true) == d;
  const double trace = has_walls ? 0 : 1e-7 / std::pow(longest_side(problem.box), 2);

  const AnalyticField pressure(with_pressure ? Formulas{problem.solution.value().pressure} : Formulas(1),
                               viscosity);
  Load values = space.zero_load();
  Load gradients = values;
  tables.velocity.for_blocks(tables.blocks, [&](const detail::CellBlock& block) {
    detail::PointValues sampled = block.sample(initial, d + d * d);
    for (int c = 0; with_pressure && c < d; ++c)
      sampled.col(d + c * d + c) -= block.sample(pressure.at({{time}}), 1).col(0) / viscosity;
    tables.velocity.test_values(block, sampled.leftCols(d), values.values);
    tables.velocity.test_gradients(block, sampled.rightCols(d * d), gradients.values);
  });
  Equation projection{space.stiffness() + trace * space.mass(),
                      gradients + trace * values,
                      {with_pressure ? viscosity * pressure_jumps : pressure_jumps}};
  projection.continuity.lhs = equal_order_penalty(space);
  Flow guess{Velocity(tables.velocity.interpolate(initial, d, d + d * d)), space.zero().pressure};
  std::ranges::replace_if(
      guess.velocity.values, [](double x) { return !std::isfinite(x); }, 0.0);
  Velocity u0 = solver.solve(projection, BoundaryValues(space, problem, viscosity).at(time), guess).velocity;
  if (has_walls) return u0;

  Numbers integrals(d);
  for (std::size_t i = 0; i < values.values.size(); ++i) integrals[i % d] += values.values[i];
  detail::sum_over(tables.ranks, integrals);
  const Numbers means = tables.velocity.means(u0.values, d);
  for (std::size_t i = 0; i < u0.values.size(); ++i) {
    if (!held[i % d]) u0.values[i] += integrals[i % d] / tables.velocity.volume - means[i % d];
  }
  return u0;
}

}  // namespace nsverify
