#include "fem/assembly/trapezoid_rule.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace nsverify::detail {
namespace {

using LatticePoint = std::array<int, 3>;

// The points of a piece of the cube at `lowest`. Each of its corners has one bit for each axis.
std::vector<LatticePoint> lattice_points(const LatticePoint& lowest, const std::vector<int>& corners) {
  std::vector<LatticePoint> points;
  points.reserve(corners.size());
  for (const int corner : corners)
    points.push_back({lowest[0] + corner % 2, lowest[1] + corner / 2 % 2, lowest[2] + corner / 4});
  return points;
}

}  // namespace

// The simplex x >= y >= z is made of whole pieces of the cubes' cut. (x - y, y - z, z) takes it to the
// reference one, and keeps volumes.
QuadratureRule trapezoid_rule(int dimension, bool simplex, int parts) {
  const auto pieces = cut_of_box(dimension, simplex);
  const int cubes = dimension == 2 ? parts * parts : parts * parts * parts;
  const double weight = 1.0 / cubes / static_cast<double>(pieces.size() * pieces[0].size());
  const auto is_inside = [&](const LatticePoint& at) {
    return !simplex || (at[0] >= at[1] && at[1] >= at[2]);
  };
  std::map<LatticePoint, double> weights;
  for (int cube = 0; cube < cubes; ++cube) {
    for (const auto& piece : pieces) {
      const auto points = lattice_points({cube % parts, cube / parts % parts, cube / parts / parts}, piece);
      if (!std::ranges::all_of(points, is_inside)) continue;
      for (const auto& point : points) weights[point] += weight;
    }
  }
  QuadratureRule rule;
  for (const auto& [at, sum] : weights) {
    const LatticePoint place = simplex ? LatticePoint{at[0] - at[1], at[1] - at[2], at[2]} : at;
    rule.points.push_back({1.0 * place[0] / parts, 1.0 * place[1] / parts, 1.0 * place[2] / parts});
    rule.weights.push_back(sum);
  }
  return rule;
}

}  // namespace nsverify::detail
