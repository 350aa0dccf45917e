#include "fem/measures/side_force.hpp"

#include <algorithm>
#include <cmath>

#include "fem/assembly/tables.hpp"
#include "fem/forms.hpp"
#include "fem/measures/transfer.hpp"

namespace nsverify {
namespace {

// The owned values of one component that are not prescribed, and share a cell with the unit function.
std::vector<int> free_values_beside(const detail::Tables& tables, const Problem& problem,
                                    const Velocity& unit, int component) {
  std::vector<int> walls;
  for (const Boundary& boundary : problem.boundaries) {
    if (boundary.type != Boundary::Type::outflow) walls.push_back(boundary.side);
  }
  const std::vector<bool> on_walls = tables.velocity.nodes_on(walls);
  const int d = tables.dimension;
  std::vector<int> values;
  for (int node = 0; node < tables.velocity.layout().owned(); ++node) {
    bool is_beside = false;
    detail::for_row(*tables.velocity.pattern, node, [&](int other, int /*position*/) {
      is_beside = is_beside || unit.values[other * d + component] != 0;
    });
    if (is_beside && !on_walls[node]) values.push_back(node * d + component);
  }
  return values;
}

// The integral of the normal. That over a closed body is zero, and its round-off is taken for that.
double projected_area(const Space& space, int side, int component) {
  constexpr double round_off = 1e-12;
  const double area = integral(
      {space, {side}}, [&](auto n) { return n[component]; }, pointwise::normal);
  const double whole = integral(
      {space, {side}}, [](auto n) { return norm(n); }, pointwise::normal);
  return std::abs(area) > round_off * whole ? area : 0;
}

}  // namespace

SideForce::SideForce(const Space& space, const Problem& problem, int side, int component)
    : space_(space),
      unit_(unit_on_side(space, side, component)),
      beside_(free_values_beside(space.tables(), problem, unit_, component)),
      ambient_(problem.ambient_pressure == 0
                   ? 0
                   : problem.ambient_pressure * projected_area(space, side, component)) {
  neighbours_slope_ = space.zero_load();
  neighbours_pressure_ = 0 * space.divergence(unit_);
  for (const Boundary& boundary : problem.boundaries) {
    if (boundary.side == side || boundary.type == Boundary::Type::outflow)
      continue;  // no force acts on an outflow
    const auto slope = [&](auto v, auto unit, auto n) {
      // A slip wall bears only the normal part.
      return dot(boundary.type == Boundary::Type::slip ? dot(unit, n) * n : unit, grad(v) * n);
    };
    const auto push = [](auto q, auto unit, auto n) { return dot(unit, n) * q; };
    const FormDomain neighbour{space, {boundary.side}};
    neighbours_slope_.add(1, linear_form(neighbour, slope, ValuesOf{unit_}, pointwise::normal));
    neighbours_pressure_.add(1, linear_pressure_form(neighbour, push, ValuesOf{unit_}, pointwise::normal));
  }
}

double SideForce::operator()(const Load& residual, const Velocity& u, const Pressure& p,
                             double viscosity) const {
  return viscosity * space_.apply(neighbours_slope_, u) - space_.apply(neighbours_pressure_, p) -
         space_.apply(residual, unit_);
}

double SideForce::size_beside(const Load& load) const {
  double sum = 0;
  for (const int value : beside_) sum += std::abs(load.values[value]);
  return detail::sum_over(space_.tables().ranks, sum);
}

}  // namespace nsverify
