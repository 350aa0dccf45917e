// Boxes, their sides and their periodicity.
#pragma once

#include <array>
#include <vector>

#include "problems/meshes/cell_mesh.hpp"

namespace nsverify {

/// One direction of a box.
struct Interval {
  double lower = 0;
  double upper = 1;
  bool periodic = false;
  int cell_unit = 0;  ///< as in `RunSettings`
  double share = 0;   ///< `RunSettings::share_of`, if the cells are given along each side

  double length() const { return upper - lower; }

  /// Squares or cubes along it, for `cells` as `RunSettings` has it.
  double cells_at(int cells) const;
};
using Box = std::vector<Interval>;

/// Side 2 * axis is the lower end of that axis, and side 2 * axis + 1 the upper.
constexpr std::array<const char*, 6> side_names{"left", "right", "bottom", "top", "front", "back"};

double longest_side(const Box& box);

/// The side of the box on which a point lies, or -1.
int side_of(const Box& box, const Point& point);

bool on_periodic_side(const Box& box, const Point& point);

/// For each point, the first one that periodicity makes equal to it.
std::vector<int> periodic_images(const Box& box, const std::vector<Point>& points);

}  // namespace nsverify
