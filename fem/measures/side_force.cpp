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
  const detail::Tables& tables = space.tables();
  const int d = tables.dimension;
  const auto for_neighbours = [&](const detail::Basis& basis, auto visit) {
    tables.mesh->map_faces(
        detail::Mesh::Faces::boundary, basis.shapes(), tables.element.velocity_degree + 1,
        [&](const detail::MappedFace& face) {
          const auto boundary = std::ranges::find(problem.boundaries, face.side, &Boundary::side);
          // No force acts on an outflow.
          if (face.cells[0] < tables.mesh->owned_cells() && face.side != side &&
              boundary != problem.boundaries.end() && boundary->type != Boundary::Type::outflow)
            visit(face, basis.layout().cells().of(face.cells[0]), boundary->type == Boundary::Type::slip);
        });
  };

  Numbers weights;  // of all those faces' points in turn, times the unit function
  for_neighbours(tables.velocity, [&](const detail::MappedFace& face, std::span<const int> nodes, bool slip) {
    for (std::size_t q = 0; q < face.weights.size(); ++q) {
      double& weight = weights.emplace_back();
      for (std::size_t i = 0; i < nodes.size(); ++i)
        weight +=
            face.weights[q] * face.values[0][q * nodes.size() + i] * unit_.values[nodes[i] * d + component];
      for (int c = 0; weight != 0 && c < d; ++c) {
        // A slip wall bears only the normal part.
        const double share =
            slip ? face.normals[q][component] * face.normals[q][c] : static_cast<double>(c == component);
        for (std::size_t i = 0; i < nodes.size(); ++i)
          neighbours_slope_.emplace_back(nodes[i] * d + c,
                                         weight * share * face.slopes[0][q * nodes.size() + i]);
      }
    }
  });
  auto weight = weights.begin();
  for_neighbours(
      tables.pressure, [&](const detail::MappedFace& face, std::span<const int> nodes, bool /*slip*/) {
        for (std::size_t q = 0; q < face.weights.size(); ++q, ++weight) {
          for (std::size_t i = 0; *weight != 0 && i < nodes.size(); ++i)
            neighbours_pressure_.emplace_back(
                nodes[i], *weight * face.values[0][q * nodes.size() + i] * face.normals[q][component]);
        }
      });
}

double SideForce::operator()(const Load& residual, const Velocity& u, const Pressure& p,
                             double viscosity) const {
  double neighbours = 0;
  for (const auto& [at, weight] : neighbours_slope_) neighbours += viscosity * weight * u.values[at];
  for (const auto& [at, weight] : neighbours_pressure_) neighbours -= weight * p.values[at];
  return detail::sum_over(space_.tables().ranks, neighbours) - space_.apply(residual, unit_);
}

double SideForce::size_beside(const Load& load) const {
  double sum = 0;
  for (const int value : beside_) sum += std::abs(load.values[value]);
  return detail::sum_over(space_.tables().ranks, sum);
}

}  // namespace nsverify
