#include "fem/initial_projection.hpp"

#include <algorithm>
#include <numeric>

#include "fem/detail/tables.hpp"

namespace nsverify {

Velocity project_initial_velocity(const Space& space, const Problem& problem, double viscosity,
                                  SaddlePointSolver& solver, double pressure_jumps) {
  const detail::Tables& tables = space.tables();
  const int d = tables.dimension;
  const AnalyticField field(problem.initial_velocity, viscosity, d);
  const Shape initial = field.at({{0.0}});

  // Without walls, constants solve the homogeneous problem. A trace of the L2 product removes them; it
  // changes u0 by less than 1e-8 of its error.
  const bool has_walls =
      std::any_of(problem.boundaries.begin(), problem.boundaries.end(),
                  [](const Boundary& side) { return side.type != Boundary::Type::outflow; });
  double longest = 0;
  for (const auto& interval : problem.box) longest = std::max(longest, interval.length());
  const double trace = has_walls ? 0 : 1e-7 / (longest * longest);

  Load values = space.zero_load();
  Load gradients = values;
  for (const auto& block : tables.blocks) {
    const detail::PointValues sampled = block.sample(initial, d + d * d);
    tables.velocity.test_values(block, sampled.leftCols(d), values.values);
    tables.velocity.test_gradients(block, sampled.rightCols(d * d), gradients.values);
  }
  const Equation projection{
      space.stiffness() + trace * space.mass(), gradients + trace * values, {pressure_jumps}};
  Velocity u0 = solver.solve(projection, 0, space.zero()).velocity;
  if (has_walls) return u0;

  Numbers integrals(d);
  for (std::size_t i = 0; i < values.values.size(); ++i) integrals[i % d] += values.values[i];
  detail::sum_over(tables.partition.ranks, integrals);
  const Numbers means = tables.velocity.means(u0.values, d);
  for (std::size_t i = 0; i < u0.values.size(); ++i) {
    u0.values[i] += integrals[i % d] / tables.velocity.volume - means[i % d];
  }
  return u0;
}

}  // namespace nsverify
