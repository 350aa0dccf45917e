// The velocity-pressure pairs by name, and the size of their spaces.
#pragma once

#include <string>
#include <string_view>

#include "problems/problem.hpp"

namespace nsverify {

/// A pair of Lagrange spaces.
struct Element {
  std::string name;
  bool simplex;
  int velocity_degree;
  int pressure_degree;
  bool broken_pressure = false;  ///< whether it is discontinuous, though of a degree above 0
  int gauss_points = 0;          ///< along each axis, in place of the usual rule
  bool bubble = false;           ///< whether each cell adds a bubble to the velocity, as in MINI

  bool continuous_pressure() const { return pressure_degree > 0 && !broken_pressure; }
  /// Scott and Vogelius's pair is stable on triangles that are split in three at their centres.
  bool splits_triangles() const { return simplex && broken_pressure; }
  bool equal_order() const { return velocity_degree == pressure_degree && !bubble; }
};

/// Throws InputError.
Element find_element(std::string_view name);

/// The case's element, with the quadrature that the case asks for.
Element element_of(const Case& setup);

/// The inf-sup stable pairs with a continuous pressure. The first is the usual default.
inline const Strings taylor_hood{"P2P1", "Q2Q1", "Q3Q2", "Q4Q3", "Q5Q4", "Q6Q5", "Q7Q6", "Q8Q7", "P3P2"};

/// The Taylor-Hood pairs, the inf-sup stable pairs with a discontinuous pressure, and MINI.
Strings stable_pairs();

/// Squares or cubes along one direction: as few as have sides of at most 1/cells.
int cells_along(const Interval& interval, int cells);

/// Of the quadrature. Unless it is given, it is exact for degree 2k + 3, for the error norms, and for 3k, for
/// the convection.
int points_per_axis(const Element& element);

/// The size of a discretisation, without building it.
struct SpaceSize {
  int dimension = 0;
  bool continuous_pressure = true;
  double cells = 0;
  double velocity_nodes = 0;
  double dofs = 0;
  double entries = 0;      ///< of all cells' scalar velocity matrices
  double mesh_bytes = 0;   ///< an estimate of the memory that every rank needs while the mesh is made
  double table_bytes = 0;  ///< an estimate of the memory that the space and its operators take
};

/// Throws InputError if the mesh does not suit the element, or is too fine for the ranks to number.
SpaceSize size_of_space(const Problem& problem, const Element& element, int cells);

}  // namespace nsverify
