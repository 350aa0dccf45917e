#include "problems/meshes/box.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "harness/model/box_sides.hpp"

namespace nsverify {
namespace {

// Relative to the box's length.
constexpr double same_place = 1e-9;

bool is_at(const Interval& interval, double end, double coordinate) {
  return std::abs(coordinate - end) <= same_place * interval.length();
}

bool wraps_at(const Interval& interval, double x) {
  return interval.periodic && (is_at(interval, interval.lower, x) || is_at(interval, interval.upper, x));
}

}  // namespace

double Interval::cells_at(int cells) const {
  return cells_on_length(share > 0 ? share : counted_length(length(), cell_unit), cells);
}

double longest_side(const Box& box) {
  double longest = 0;
  for (const auto& interval : box) longest = std::max(longest, interval.length());
  return longest;
}

int side_of(const Box& box, const Point& point) {
  for (int axis = 0; axis < std::ssize(box); ++axis) {
    if (is_at(box[axis], box[axis].lower, point[axis])) return 2 * axis;
    if (is_at(box[axis], box[axis].upper, point[axis])) return 2 * axis + 1;
  }
  return -1;
}

bool on_periodic_side(const Box& box, const Point& point) {
  for (std::size_t axis = 0; axis < box.size(); ++axis) {
    if (wraps_at(box[axis], point[axis])) return true;
  }
  return false;
}

std::vector<int> periodic_images(const Box& box, const std::vector<Point>& points) {
  // The irrational offset keeps nodes from lying half way between two keys, where round-off would decide.
  constexpr double resolution = 1e6;
  constexpr double offset = std::numbers::inv_pi;
  std::vector<int> images(points.size());
  std::iota(images.begin(), images.end(), 0);
  std::map<std::array<long, 3>, int> first_at;
  for (int i = 0; i < std::ssize(points); ++i) {
    if (!on_periodic_side(box, points[i])) continue;
    std::array<long, 3> key{};
    for (int axis = 0; axis < std::ssize(box); ++axis) {
      const Interval& interval = box[axis];
      const double x = points[i][axis];
      key[axis] = wraps_at(interval, x)
                      ? 0
                      : std::lround((x - interval.lower) / interval.length() * resolution + offset);
    }
    images[i] = first_at.try_emplace(key, i).first->second;
  }
  return images;
}

}  // namespace nsverify
