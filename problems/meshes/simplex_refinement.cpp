// deal.II's own refinement degrades tetrahedra, so each level of a mesh of simplices is made here.
#include <algorithm>
#include <stdexcept>

#include "problems/meshes/point_arithmetic.hpp"

namespace nsverify {
namespace {

using namespace geometry;
using Pairs = std::vector<std::array<int, 2>>;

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
  explicit Refiner(const CellMesh& coarse)
      : coarse_(coarse),
        fine_{.dimension = coarse.dimension, .vertices = coarse.vertices, .spheres = coarse.spheres} {}

  CellMesh refine() {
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

  const CellMesh& coarse_;
  CellMesh fine_;
  std::map<FaceKey, int> middles_;
};

}  // namespace

CellMesh CellMesh::refined() const {
  if (!simplex) throw std::logic_error("only simplices are refined before deal.II has them");
  return Refiner(*this).refine();
}

void CellMesh::split_at_centres(const std::function<bool(int cell)>& is_split) {
  const double share = 1.0 / corner_count();
  std::vector<int> pieces;
  for (int i = 0; i < cell_count(); ++i) {
    if (!is_split(i)) {
      pieces.insert(pieces.end(), cell(i).begin(), cell(i).end());
      continue;
    }
    const auto centre = static_cast<int>(vertices.size());
    vertices.push_back(point_at(cell(i), std::array{share, share, share, share}));
    for (const int replaced : cell(i))
      std::ranges::replace_copy(cell(i), std::back_inserter(pieces), replaced, centre);
  }
  cells = std::move(pieces);
}

}  // namespace nsverify
