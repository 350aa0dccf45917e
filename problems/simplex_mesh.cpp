#include "problems/simplex_mesh.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace nsverify {
namespace {

using Pairs = std::vector<std::array<int, 2>>;

Point difference(const Point& a, const Point& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

Point moved(const Point& point, double factor, const Point& step) {
  return {point[0] + factor * step[0], point[1] + factor * step[1], point[2] + factor * step[2]};
}

Point cross(const Point& a, const Point& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

double dot(const Point& a, const Point& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

FaceKey edge_key(int a, int b) {
  return face_key(std::array{a, b});
}

template <class Visit>
void for_pairs(std::size_t count, Visit visit) {
  for (std::size_t b = 1; b < count; ++b) {
    for (std::size_t a = 0; a < b; ++a) visit(a, b);
  }
}

// A child's vertex is the middle of two of its parent's, which may be the same.
std::vector<Pairs> children_of(std::span<const int> corners, const std::vector<Point>& vertices) {
  const auto count = static_cast<int>(corners.size());
  std::vector<Pairs> children(count);
  for (int i = 0; i < count * count; ++i) children[i / count].push_back({i / count, i % count});
  if (count == 3) children.push_back({{0, 1}, {1, 2}, {0, 2}});
  if (count < 4) return children;
  // Cutting the inner octahedron along its shortest diagonal keeps the tetrahedra from degenerating.
  const auto diagonal = [&](const std::array<int, 4>& order) {
    const auto sum = [&](int i) {
      return moved(vertices[corners[order[i]]], 1, vertices[corners[order[i + 1]]]);
    };
    return distance(sum(0), sum(2));
  };
  const auto [a, b, c, d] =
      std::min<std::array<int, 4>>({{0, 1, 2, 3}, {0, 2, 1, 3}, {0, 3, 1, 2}},
                                   [&](const auto& x, const auto& y) { return diagonal(x) < diagonal(y); });
  const Pairs ring{{a, c}, {c, b}, {b, d}, {d, a}};
  for (int i = 0; i < 4; ++i) children.push_back({{a, b}, {c, d}, ring[i], ring[(i + 1) % 4]});
  return children;
}

class Refiner {
 public:
  explicit Refiner(const SimplexMesh& coarse)
      : coarse_(coarse),
        fine_{.dimension = coarse.dimension, .vertices = coarse.vertices, .spheres = coarse.spheres} {}

  SimplexMesh refine() {
    for (int cell = 0; cell < coarse_.cell_count(); ++cell) {
      for (const Pairs& child : children_of(coarse_.cell(cell), coarse_.vertices)) {
        const auto corners = vertices_of(child, coarse_.cell(cell));
        fine_.cells.insert(fine_.cells.end(), corners.begin(), corners.end());
        inherit_bulges(child, corners, coarse_.cell(cell));
      }
    }
    for (const auto& [face, side] : coarse_.sides) {
      const auto parent = std::span(face).first(coarse_.dimension);
      for (const Pairs& child : children_of(parent, coarse_.vertices))
        fine_.sides[face_key(vertices_of(child, parent))] = side;
    }
    fine_.orient();
    fine_.bend_to_spheres();
    return std::move(fine_);
  }

 private:
  std::vector<int> vertices_of(const Pairs& child, std::span<const int> parent) {
    std::vector<int> corners;
    for (const auto& [a, b] : child) corners.push_back(a == b ? parent[a] : middle_of(parent[a], parent[b]));
    return corners;
  }

  int middle_of(int a, int b) {
    const auto [middle, is_new] = middles_.try_emplace(edge_key(a, b), fine_.vertices.size());
    if (is_new) fine_.vertices.push_back(coarse_.point_at(std::array{a, b}, std::array{0.5, 0.5}));
    return middle->second;
  }

  // The children keep their parent's map, so that they stay regular however often it is refined.
  void inherit_bulges(const Pairs& child, const std::vector<int>& corners, std::span<const int> parent) {
    bool curved = false;
    for_pairs(parent.size(), [&](auto a, auto b) {
      curved = curved || coarse_.bulges.contains(edge_key(parent[a], parent[b]));
    });
    if (!curved) return;
    for_pairs(child.size(), [&](auto a, auto b) {
      std::array<double, 4> weights{};
      for (const int corner : {child[a][0], child[a][1], child[b][0], child[b][1]}) weights[corner] += 0.25;
      const Point& from = fine_.vertices[corners[a]];
      const Point& to = fine_.vertices[corners[b]];
      const Point bulge = moved(moved(coarse_.point_at(parent, weights), -0.5, from), -0.5, to);
      if (distance(bulge, {}) > 1e-10 * distance(from, to))
        fine_.bulges[edge_key(corners[a], corners[b])] = bulge;
    });
  }

  const SimplexMesh& coarse_;
  SimplexMesh fine_;
  std::map<FaceKey, int> middles_;
};

template <class Pick>
double extreme_edge(const SimplexMesh& mesh, Pick pick) {
  double length = distance(mesh.vertices[mesh.cells[0]], mesh.vertices[mesh.cells[1]]);
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto corners = mesh.cell(cell);
    for_pairs(corners.size(), [&](auto a, auto b) {
      length = pick(length, distance(mesh.vertices[corners[a]], mesh.vertices[corners[b]]));
    });
  }
  return length;
}

}  // namespace

FaceKey face_key(std::span<const int> vertices) {
  FaceKey key{-1, -1, -1, -1};
  std::partial_sort_copy(vertices.begin(), vertices.end(), key.begin(), key.end());
  return key;
}

FaceKey face_of(std::span<const int> corners, int opposite) {
  std::array<int, 4> others{};
  std::remove_copy(corners.begin(), corners.end(), others.begin(), corners[opposite]);
  return face_key(std::span(others).first(corners.size() - 1));
}

double distance(const Point& a, const Point& b) {
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

Point area_vector(std::span<const Point> corners, const Point& inside) {
  const Point edge = difference(corners[1], corners[0]);
  const Point area = corners.size() == 2 ? cross(edge, {0, 0, 1})
                                         : moved({}, 0.5, cross(edge, difference(corners[2], corners[0])));
  return moved({}, dot(area, difference(corners[0], inside)) < 0 ? -1 : 1, area);
}

Point Sphere::nearest_to(const Point& point) const {
  return moved(centre, radius / distance(point, centre), difference(point, centre));
}

Point SimplexMesh::point_at(std::span<const int> corners, std::span<const double> weights) const {
  Point point{};
  for (std::size_t i = 0; i < corners.size(); ++i) point = moved(point, weights[i], vertices[corners[i]]);
  for_pairs(corners.size(), [&](auto a, auto b) {
    const auto bulge = bulges.find(edge_key(corners[a], corners[b]));
    if (bulge != bulges.end()) point = moved(point, 4 * weights[a] * weights[b], bulge->second);
  });
  return point;
}

double SimplexMesh::volume_of(std::span<const int> corners) const {
  const auto edge = [&](int i) { return difference(vertices[corners[i]], vertices[corners[0]]); };
  const Point base = cross(edge(1), edge(2));
  return dimension == 2 ? base[2] / 2 : dot(base, edge(3)) / 6;
}

void SimplexMesh::orient() {
  for (int i = 0; i < cell_count(); ++i) {
    if (volume_of(cell(i)) < 0) std::swap(cells[i * (dimension + 1)], cells[i * (dimension + 1) + 1]);
  }
}

void SimplexMesh::bend_to_spheres() {
  for (const auto& [key, side] : sides) {
    if (!spheres.contains(side)) continue;
    for_pairs(dimension, [&, &face = key, &sphere = spheres.at(side)](auto a, auto b) {
      const Point middle = moved(moved({}, 0.5, vertices[face[a]]), 0.5, vertices[face[b]]);
      bulges[edge_key(face[a], face[b])] = difference(sphere.nearest_to(middle), middle);
    });
  }
}

SimplexMesh SimplexMesh::refined() const {
  return Refiner(*this).refine();
}

double SimplexMesh::longest_edge() const {
  return extreme_edge(*this, [](double a, double b) { return std::max(a, b); });
}

double SimplexMesh::shortest_edge() const {
  return extreme_edge(*this, [](double a, double b) { return std::min(a, b); });
}

}  // namespace nsverify
