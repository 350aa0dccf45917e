#pragma once

#include <memory>
#include <string>
#include <vector>

#include "fem/detail/mesh.hpp"

namespace nsverify::detail {

/// A scalar Lagrange space on the whole mesh. Nodes that periodicity makes equal are one node.
struct NodalSpace {
  CellNodes cells{};
  std::vector<Point> points{};
  std::vector<std::vector<int>> side_nodes{};  ///< by side
  Numbers weights{};                           ///< of the quadrature points on the reference cell
  Numbers shape_values{};                      ///< [shape function][quadrature point]
  Numbers shape_gradients{};                   ///< [reference axis][shape function][quadrature point]
};

/// The map from the reference cell, at its quadrature points.
struct CellGeometry {
  std::vector<Point> points{};
  Numbers weights{};
  Numbers inverse_jacobians{};  ///< [point][reference axis][axis]
};

/// Where a point lies, and the values of that cell's shape functions there.
struct Location {
  int cell = -1;
  Numbers shape_values{};
  bool inside = true;  ///< else the cell is the nearest, and its shape functions are extrapolated
};

struct ShapeValue {
  double value;
  Point gradient;  ///< on the reference cell
};

/// Barycentric coordinates on a simplex's face, and weights that add up to 1.
using FaceRule = std::vector<std::pair<Point, double>>;

/// All that the project asks of deal.II, as plain arrays and without its templates.
class FiniteElements {
 public:
  /// The mesh must outlive it. The quadrature rule is exact for polynomials of degree 2 * `points_per_axis`
  /// - 1.
  static std::unique_ptr<FiniteElements> on(const Mesh& mesh, int points_per_axis);
  static std::string library_version();

  virtual ~FiniteElements() = default;
  virtual int quadrature_points() const = 0;
  virtual NodalSpace space(int degree) const = 0;
  virtual CellGeometry geometry(int cell) const = 0;

  virtual FaceRule face_rule(int points_per_axis) const = 0;
  virtual std::vector<ShapeValue> shapes_at(const Point& reference, int degree) const = 0;
  virtual std::vector<Location> locate(const std::vector<Point>& points, int degree) const = 0;
};

}  // namespace nsverify::detail
