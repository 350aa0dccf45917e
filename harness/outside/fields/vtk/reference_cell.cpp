#include "harness/outside/fields/vtk/reference_cell.hpp"

#include <algorithm>
#include <boost/math/special_functions/legendre.hpp>
#include <vector>

namespace nsverify::solution_files {
namespace {

struct WeightedPoint {
  Eigen::Vector3d at = Eigen::Vector3d::Zero();
  double weight = 1;
};
using Points = std::vector<WeightedPoint>;
using PointsOnLine = std::vector<std::pair<double, double>>;

// The points lie in the interval from 0 to 1.
PointsOnLine gauss_points(int count) {
  PointsOnLine points;
  for (const double zero : boost::math::legendre_p_zeros<double>(count)) {
    const double slope = boost::math::legendre_p_prime(count, zero);
    const double weight = 1 / ((1 - zero * zero) * slope * slope);
    points.emplace_back((1 + zero) / 2, weight);
    if (zero != 0) points.emplace_back((1 - zero) / 2, weight);
  }
  return points;
}

// Each reference cell is a simplex in its first axes, times an interval along each of the others. VTK maps a
// pyramid from the whole cube.
int axes_of_simplex(vtkCell& cell) {
  const int edges = cell.GetNumberOfEdges();
  return edges == 6 ? 3 : edges == 3 || edges == 9 ? 2 : 1;
}

// Duffy's transformation collapses a cube's Gauss rule onto a simplex. Its Jacobian costs a tetrahedron's
// last axis one more point.
Points quadrature_points(vtkCell& cell, int count) {
  Points points(1);
  for (int axis = 0; axis < cell.GetCellDimension(); ++axis) {
    const int collapsed = axis < axes_of_simplex(cell) ? axis : 0;
    Points next;
    for (const auto& [place, weight] : gauss_points(count + collapsed / 2)) {
      for (WeightedPoint point : points) {
        point.at.head(collapsed) *= 1 - place;
        point.at[axis] = place;
        point.weight *= weight * std::pow(1 - place, collapsed);
        next.push_back(point);
      }
    }
    points = std::move(next);
  }
  return points;
}

Points lattice_points(vtkCell& cell, int parts) {
  Points points(1);
  for (int axis = 0; axis < cell.GetCellDimension(); ++axis) {
    Points next;
    for (WeightedPoint point : points) {
      for (int i = 0; i <= parts; ++i) {
        point.at[axis] = 1.0 * i / parts;
        if (point.at.head(axes_of_simplex(cell)).sum() < 1 + 0.5 / parts) next.push_back(point);
      }
    }
    points = std::move(next);
  }
  return points;
}

Eigen::MatrixXd shape_values(vtkCell& cell, const Points& points) {
  Eigen::MatrixXd values(cell.GetNumberOfPoints(), points.size());
  for (int q = 0; q < values.cols(); ++q)
    cell.InterpolateFunctions(points[q].at.data(), values.col(q).data());
  return values;
}

Rule gauss_rule(vtkCell& cell, int count) {
  const Points points = quadrature_points(cell, count);
  const int dimension = cell.GetCellDimension();
  Rule rule{Eigen::VectorXd(points.size()), shape_values(cell, points),
            Eigen::MatrixXd(cell.GetNumberOfPoints(), dimension * points.size())};
  for (int q = 0; q < std::ssize(points); ++q) {
    rule.weights[q] = points[q].weight;
    rule.derivatives.middleCols(dimension * q, dimension) =
        shape_derivatives(cell, degree_of(cell), points[q].at);
  }
  return rule;
}

}  // namespace

int degree_of(vtkCell& cell) {
  vtkIdType most = cell.GetCellDimension() == 1 ? cell.GetNumberOfPoints() : 2;
  for (int edge = 0; edge < cell.GetNumberOfEdges(); ++edge)
    most = std::max(most, cell.GetEdge(edge)->GetNumberOfPoints());
  return static_cast<int>(most) - 1;
}

// The error of degree k is nearly a polynomial of degree k + 1, whose square k + 2 points integrate.
ReferenceCell::ReferenceCell(vtkCell& cell, int extra_points)
    : dimension(cell.GetCellDimension()),
      degree(degree_of(cell)),
      for_geometry(gauss_rule(cell, degree + 1)),
      for_errors(gauss_rule(cell, degree + 2 + extra_points)),
      on_lattice(shape_values(cell, lattice_points(cell, 2 * degree))) {}

bool has_reference_cell(vtkCell& cell) {
  // The cubic line has one, but from -1 to 1.
  constexpr std::array others{VTK_POLY_LINE,         VTK_TRIANGLE_STRIP,   VTK_POLYGON,
                              VTK_QUADRATIC_POLYGON, VTK_CUBIC_LINE,       VTK_PENTAGONAL_PRISM,
                              VTK_HEXAGONAL_PRISM,   VTK_CONVEX_POINT_SET, VTK_POLYHEDRON};
  return std::ranges::count(others, cell.GetCellType()) == 0;
}

// VTK 9.1's own derivatives are wrong for a quadratic pyramid, and are stored in another order for some
// Lagrange cells. Central differences over 2 m points are exact up to the degree 2 m.
Eigen::MatrixXd shape_derivatives(vtkCell& cell, int degree, const Eigen::Vector3d& point) {
  constexpr double step = 1.0 / 1024;
  const int reach = (degree + 1) / 2;
  Eigen::MatrixXd derivatives = Eigen::MatrixXd::Zero(cell.GetNumberOfPoints(), cell.GetCellDimension());
  Eigen::VectorXd values(cell.GetNumberOfPoints());
  double factor = -1;
  for (int j = 1; j <= reach; ++j) {
    factor *= -1.0 * (reach - j + 1) / (reach + j);
    for (int axis = 0; axis < derivatives.cols(); ++axis) {
      for (const double shift : {j * step, -j * step}) {
        const Eigen::Vector3d beside = point + shift * Eigen::Vector3d::Unit(axis);
        cell.InterpolateFunctions(beside.data(), values.data());
        derivatives.col(axis) += factor / shift * values;
      }
    }
  }
  return derivatives;
}

}  // namespace nsverify::solution_files
