#include "problems/meshes/cell_geometry.hpp"

#include <algorithm>
#include <cmath>

#include "problems/meshes/point_arithmetic.hpp"

namespace nsverify {
namespace {

using namespace geometry;

// The columns of a cell's Jacobian. In 2D the last is the unit vector along z.
struct Tangents {
  std::array<Point, 3> along{Point{}, Point{}, Point{0, 0, 1}};

  Tangents(const CellMesh& mesh, std::span<const int> corners, const Point& reference) {
    constexpr double step = 1e-3;
    for (int axis = 0; axis < mesh.dimension; ++axis) {
      Point unit{};
      unit[axis] = 1;
      along[axis] = moved({}, 0.5 / step,
                          difference(mesh.point_in(corners, moved(reference, step, unit)),
                                     mesh.point_in(corners, moved(reference, -step, unit))));
    }
  }

  double determinant() const { return dot(along[0], cross(along[1], along[2])); }

  // It solves by Cramer's rule.
  Point coordinates_of(const Point& vector) const {
    Point coordinates{};
    for (int i = 0; i < 3; ++i)
      coordinates[i] = dot(vector, cross(along[(i + 1) % 3], along[(i + 2) % 3])) / determinant();
    return coordinates;
  }
};

Point reference_centre(const CellMesh& mesh) {
  Point centre{};
  std::fill_n(centre.begin(), mesh.dimension, mesh.simplex ? 1.0 / mesh.corner_count() : 0.5);
  return centre;
}

// A lattice that keeps about as far from the faces as a quadrature's points do.
std::vector<Point> reference_lattice(const CellMesh& mesh) {
  constexpr int parts = 4;
  constexpr double shrinking = 0.9;
  const Point centre = reference_centre(mesh);
  std::vector<Point> points;
  for (int i = 0; i < std::pow(parts + 1, mesh.dimension); ++i) {
    Point point{};
    for (int axis = 0, rest = i; axis < mesh.dimension; ++axis, rest /= parts + 1)
      point[axis] = static_cast<double>(rest % (parts + 1)) / parts;
    if (!mesh.simplex || point[0] + point[1] + point[2] <= 1)
      points.push_back(moved(centre, shrinking, difference(point, centre)));
  }
  return points;
}

// Newton's iteration inverts the cell's map within the cell. For a point outside, this is an upper bound.
double distance_to_cell(const CellMesh& mesh, std::span<const int> corners, const Point& point) {
  constexpr int iterations = 12;
  Point reference = reference_centre(mesh);
  double least = HUGE_VAL;
  for (int i = 0; i < iterations; ++i) {
    const Point gap = difference(point, mesh.point_in(corners, reference));
    least = std::min(least, distance(gap, {}));
    reference = moved(reference, 1, Tangents(mesh, corners, reference).coordinates_of(gap));
    for (double& part : reference) part = std::clamp(part, 0.0, 1.0);
    const double sum = reference[0] + reference[1] + reference[2];
    if (mesh.simplex && sum > 1) reference = moved({}, 1 / sum, reference);
  }
  return least;
}

}  // namespace

std::optional<Point> place_of_fold(const CellMesh& mesh) {
  const std::vector<Point> lattice = reference_lattice(mesh);
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    if (!mesh.is_curved(mesh.cell(cell))) continue;
    for (const Point& reference : lattice) {
      if (!(Tangents(mesh, mesh.cell(cell), reference).determinant() > 0))
        return mesh.point_in(mesh.cell(cell), reference);
    }
  }
  return std::nullopt;
}

bool mesh_contains(const CellMesh& mesh, const Point& point) {
  // Of a cell's diameter. A parabola misses an eighth of a circle by half of the first. Refining takes
  // the edges to a sphere, so a point on one has the second.
  constexpr double slack = 2e-3;
  constexpr double slack_on_sphere = 0.05;
  constexpr double four_digits = 1e-4;
  const bool is_on_sphere = std::ranges::any_of(mesh.spheres, [&](const auto& side) {
    return distance(side.second.nearest_to(point), point) <= four_digits * side.second.radius;
  });
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto corners = mesh.cell(cell);
    double diameter = 0;
    for_pairs(corners.size(), [&](auto a, auto b) {
      diameter = std::max(diameter, distance(mesh.vertices[corners[a]], mesh.vertices[corners[b]]));
    });
    if (distance(point, mesh.vertices[corners[0]]) > 2 * diameter) continue;
    if (distance_to_cell(mesh, corners, point) <= (is_on_sphere ? slack_on_sphere : slack) * diameter)
      return true;
  }
  return false;
}

}  // namespace nsverify
