#include "fem/detail/mesh.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

#include "fem/element.hpp"

namespace nsverify::detail {
namespace {

// Relative to the box's length.
constexpr double same_place = 1e-9;

// The cells of one square or cube, with its corners numbered by their bits x + 2 y + 4 z.
std::vector<std::vector<int>> cut_of(int dimension, bool simplex) {
  if (!simplex) return {dimension == 2 ? std::vector{0, 1, 2, 3} : std::vector{0, 1, 2, 3, 4, 5, 6, 7}};
  if (dimension == 2) return {{0, 1, 3}, {0, 3, 2}};
  return {{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}};
}

bool is_at(const Interval& interval, double end, double coordinate) {
  return std::abs(coordinate - end) <= same_place * interval.length();
}

}  // namespace

Mesh box_mesh(const Box& box, int cells, bool simplex) {
  const auto dimension = static_cast<int>(box.size());
  std::array counts{0, 0, 0};
  for (int axis = 0; axis < dimension; ++axis) counts[axis] = cells_along(box[axis], cells);
  const std::array strides{1, counts[0] + 1, (counts[0] + 1) * (counts[1] + 1)};
  const auto cut = cut_of(dimension, simplex);

  Mesh mesh{.box = box, .cells = {.per_cell = static_cast<int>(cut[0].size())}};
  for (int vertex = 0; vertex < strides[2] * (counts[2] + 1); ++vertex) {
    Point& point = mesh.vertices.emplace_back();
    bool starts_a_cell = true;
    for (int axis = 0; axis < dimension; ++axis) {
      const int index = vertex / strides[axis] % (counts[axis] + 1);
      point[axis] = std::lerp(box[axis].lower, box[axis].upper, static_cast<double>(index) / counts[axis]);
      starts_a_cell = starts_a_cell && index < counts[axis];
    }
    if (!starts_a_cell) continue;
    for (const auto& corners : cut) {
      for (const int corner : corners) {
        mesh.cells.nodes.push_back(vertex + corner % 2 + corner / 2 % 2 * strides[1] +
                                   corner / 4 * strides[2]);
      }
    }
  }
  return mesh;
}

std::vector<InnerEdge> edges_inside_macroelements(const Mesh& mesh, int cells) {
  const int row_length = cells_along(mesh.box[0], cells) + 1;
  const auto macroelement = [&](int cell) {
    // The centre, in units of the small squares.
    std::array<double, 2> centre{};
    for (const int vertex : mesh.cells.of(cell)) {
      const auto [row, column] = std::div(vertex, row_length);
      centre = {centre[0] + 1.0 * column / mesh.cells.per_cell, centre[1] + 1.0 * row / mesh.cells.per_cell};
    }
    const bool above_diagonal = mesh.cells.per_cell == 3 && std::fmod(centre[1], 2) > std::fmod(centre[0], 2);
    return std::tuple(std::floor(centre[0] / 2), std::floor(centre[1] / 2), above_diagonal);
  };

  std::vector<InnerEdge> edges;
  std::map<std::pair<int, int>, int> first_cell;
  for (int cell = 0; cell < mesh.cells.cells(); ++cell) {
    const auto vertices = mesh.cells.of(cell);
    // A square's diagonals are met only once, so every pair of vertices may be tried.
    for (const int a : vertices) {
      for (const int b : vertices) {
        if (a >= b) continue;
        const int other = first_cell.try_emplace({a, b}, cell).first->second;
        if (other == cell || macroelement(other) != macroelement(cell)) continue;
        edges.push_back({{other, cell},
                         std::hypot(mesh.vertices[a][0] - mesh.vertices[b][0],
                                    mesh.vertices[a][1] - mesh.vertices[b][1])});
      }
    }
  }
  return edges;
}

int side_of(const Box& box, const Point& point) {
  for (int axis = 0; axis < std::ssize(box); ++axis) {
    if (is_at(box[axis], box[axis].lower, point[axis])) return 2 * axis;
    if (is_at(box[axis], box[axis].upper, point[axis])) return 2 * axis + 1;
  }
  return -1;
}

std::vector<int> periodic_images(const Box& box, const std::vector<Point>& points) {
  // The irrational offset keeps nodes from lying half way between two keys, where round-off would decide.
  constexpr double resolution = 1e6;
  constexpr double offset = std::numbers::inv_pi;
  std::vector<int> images(points.size());
  std::iota(images.begin(), images.end(), 0);
  std::map<std::array<long, 3>, int> first_at;
  for (int i = 0; i < std::ssize(points); ++i) {
    std::array<long, 3> key{};
    bool on_periodic_side = false;
    for (int axis = 0; axis < std::ssize(box); ++axis) {
      const Interval& interval = box[axis];
      const double x = points[i][axis];
      const bool wraps =
          interval.periodic && (is_at(interval, interval.lower, x) || is_at(interval, interval.upper, x));
      key[axis] = wraps ? 0 : std::lround((x - interval.lower) / interval.length() * resolution + offset);
      on_periodic_side = on_periodic_side || wraps;
    }
    if (on_periodic_side) images[i] = first_at.try_emplace(key, i).first->second;
  }
  return images;
}

}  // namespace nsverify::detail
