// A mesh as plain lists.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace nsverify {

using Point = std::array<double, 3>;

/// A face's vertices in rising order, and then -1.
using FaceKey = std::array<int, 4>;
FaceKey face_key(std::span<const int> vertices);

/// In 2D it is a circle. With an axis, it is the cylinder around the line through the centre.
struct Sphere {
  Point centre{};
  double radius = 0;
  Point axis{};  ///< of length 1, or zero

  /// The vector to the point from the centre, or from the axis.
  Point radial(const Point& point) const;
  Point nearest_to(const Point& point) const;
};

/// Positively oriented cells of one kind, which may be curved: triangles, tetrahedra, or else quadrilaterals
/// or hexahedra, whose corners are numbered by their bits x + 2 y + 4 z.
struct CellMesh {
  int dimension = 0;
  std::vector<Point> vertices{};
  std::vector<int> cells{};  ///< `corner_count` vertices each
  /// Each face on the boundary, and its side: a place in `Problem::boundaries`, or -1 if it is periodic.
  std::map<FaceKey, int> sides{};
  /// How far the middle of a curved edge lies from that of its chord. The edge is a parabola. The middle of a
  /// quadrilateral or hexahedron has one too, under the key of its diagonal from the lowest vertex.
  std::map<FaceKey, Point> bulges{};
  /// The sides that lie on one.
  std::map<int, Sphere> spheres{};
  bool simplex = true;
  /// Unless of simplices: the edges and faces that follow a side's sphere, by the keys of `bulges`.
  std::map<FaceKey, int> on_spheres{};

  int corner_count() const { return simplex ? dimension + 1 : 1 << dimension; }
  int face_count() const { return simplex ? dimension + 1 : 2 * dimension; }
  int cell_count() const { return static_cast<int>(cells.size()) / corner_count(); }
  std::span<const int> cell(int index) const {
    return std::span(cells).subspan(index * corner_count(), corner_count());
  }

  /// The vertices of a cell's face, in the order of the cell's. A simplex's face i lies opposite its vertex
  /// i.
  std::vector<int> face(int index, int number) const;

  /// The mean of the vertices, up to the first -1.
  Point centre_of(std::span<const int> corners) const;

  /// The point of a cell or face with these coordinates on the unit simplex, square or cube.
  Point point_in(std::span<const int> corners, const Point& reference) const;

  /// The point of a simplex with these barycentric coordinates.
  Point point_at(std::span<const int> corners, std::span<const double> weights) const;

  bool is_curved(std::span<const int> corners) const;

  /// The volume of a straight simplex, which is negative if it is inverted.
  double volume_of(std::span<const int> corners) const;

  /// The volumes of the simplices that each corner spans with its neighbours. A sound cell has positive ones.
  std::vector<double> corner_volumes(int index) const;

  /// Mirrors each inverted cell.
  void orient();

  /// Makes the faces of the sides in `spheres` follow them.
  void bend_to_spheres();

  /// Halves each edge of a mesh of simplices. The new vertices lie on the curved edges.
  CellMesh refined() const;

  /// Joins the centres of the simplices that are picked to their faces.
  void split_at_centres(const std::function<bool(int cell)>& is_split);

  double longest_edge() const;
  double shortest_edge() const;
};

/// Its name in the first release.
using SimplexMesh = CellMesh;

/// The faces of a simplex: face i lies opposite vertex i.
FaceKey face_of(std::span<const int> corners, int opposite);

double distance(const Point& a, const Point& b);

/// Perpendicular to a straight face, as long as its area, and away from the point `inside`.
Point area_vector(std::span<const Point> corners, const Point& inside);

}  // namespace nsverify
