// Takes functions to points, to other meshes, and out of a run.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "fem/measures/error_norms.hpp"
#include "fem/space.hpp"

namespace nsverify {

namespace detail {
class Layout;
}

/// A function's coefficients in a numbering that does not depend on the ranks, to store it or pass it on.
Numbers export_values(const Space& space, const Velocity& u);
Numbers export_values(const Space& space, const Pressure& p);

Numbers export_values(const Space& space, const ScalarFunction& s);
Flow import_flow(const Space& space, const Numbers& velocity, const Numbers& pressure);

/// The nodal interpolant.
Velocity interpolate(const Space& space, const Shape& velocity);
ScalarFunction interpolate_scalar(const Space& space, const Shape& scalar);

/// The places of the velocity's nodes, as their values are exported.
std::vector<Point> exported_nodes(const Space& space);

/// 1 in one component at the nodes of a side, and 0 elsewhere.
Velocity unit_on_side(const Space& space, int side, int component);

/// The centres of a regular grid's boxes, with x varying fastest. `counts` has 1 for an absent direction.
std::vector<Point> grid_points(const Box& box, const std::array<int, 3>& counts);

/// Evaluates the functions of one space at fixed points. All ranks must call it, with the same points.
class PointEvaluator {
 public:
  enum class Field { velocity, pressure };
  PointEvaluator(const Space& space, Field field, const std::vector<Point>& points);

  /// Point by point, the components side by side.
  Numbers operator()(const Velocity& u) const { return evaluate(u.values, components_); }
  Numbers operator()(const Pressure& p) const { return evaluate(p.values, 1); }
  Numbers operator()(const ScalarFunction& s) const {
    return evaluate(s.values, 1);
  }  ///< on the velocity's nodes
  Numbers operator()(const Numbers& exported) const;

  /// The transpose: the load that gives a function's values at the points these weights.
  Numbers load_of(const Numbers& weights) const;

  /// Whether a point lies in the mesh. The others get the nearest cell's polynomial.
  bool covers(std::size_t point) const { return inside_[point]; }

 private:
  Numbers evaluate(const Numbers& local, int components) const;

  std::shared_ptr<const detail::Layout> layout_;  // keeps the tables, so that it may outlive the space
  int components_;
  std::vector<std::pair<int, int>> cells_;  // of the points that lie on this rank, each after its point
  Numbers weights_;
  std::vector<bool> inside_;
};

/// Compares the exported functions of two meshes of one domain, on the second. That is exact where the
/// first is nested in it; otherwise the first function is interpolated.
class MeshComparison {
 public:
  MeshComparison(const Space& coarse, const Space& fine);

  /// The interpolants of exported functions of the first mesh.
  Numbers on_fine_mesh(const Numbers& coarse) const;
  Pressure pressure_on_fine_mesh(const Numbers& coarse) const;

  Velocity velocity_difference(const Numbers& coarse, const Numbers& fine) const;
  Norms norms(const Velocity& difference) const;

  /// The difference for a further field, which may be a scalar or a vector.
  Numbers field_difference(const Numbers& coarse, const Numbers& fine) const;
  Norms field_norms(const Numbers& difference) const;

  Pressure pressure_difference(const Numbers& coarse, const Numbers& fine) const;
  double pressure_distance(const Numbers& coarse, const Numbers& fine, bool remove_mean) const;

 private:
  const Space& fine_;
  PointEvaluator velocity_;
  PointEvaluator pressure_;
};

}  // namespace nsverify
