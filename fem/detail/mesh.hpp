#pragma once

#include <array>
#include <vector>

#include "fem/detail/pattern.hpp"
#include "problems/problem.hpp"

namespace nsverify::detail {

using Point = std::array<double, 3>;

/// Simplices are positively oriented; the vertices of squares and cubes are in lexicographic order.
struct Mesh {
  Box box{};
  std::vector<Point> vertices{};
  CellNodes cells{};
};

/// Squares are cut from lower left to upper right, and cubes in six around the diagonal from their lowest
/// corner. Opposite sides then match, as periodic conditions need.
Mesh box_mesh(const Box& box, int cells, bool simplex);

/// An edge between two cells of one macroelement. A macroelement is a cell of the mesh of twice the size.
struct InnerEdge {
  std::array<int, 2> cells;
  double length;
};

/// Of a plane box with an even number of cells each way.
std::vector<InnerEdge> edges_inside_macroelements(const Mesh& mesh, int cells);

/// The side of the box on which a point lies, or -1.
int side_of(const Box& box, const Point& point);

/// For each point, the first one that periodicity makes equal to it.
std::vector<int> periodic_images(const Box& box, const std::vector<Point>& points);

}  // namespace nsverify::detail
