#include "problems/meshes/mesh_content.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>

#include "harness/support/errors.hpp"
#include "harness/support/text.hpp"
#include "problems/meshes/point_arithmetic.hpp"
#include "problems/meshes/tensor_map.hpp"

namespace nsverify {
namespace {

// Gmsh's own order of a second-order simplex's edges.
constexpr std::array<std::array<int, 2>, 6> gmsh_edges{{{0, 1}, {1, 2}, {0, 2}, {0, 3}, {2, 3}, {1, 3}}};

// Calls `visit(nodes)` for each element.
template <class Visit>
void for_each_of(const MeshContent::Elements& elements, Visit visit) {
  for (std::size_t at = 0; at < elements.nodes.size(); at += elements.nodes_each)
    visit(std::span(elements.nodes).subspan(at, elements.nodes_each));
}

bool is_of_simplices(const MeshContent& content) {
  if (content.cells.empty())
    refuse(
        "the mesh has no cells of two or three dimensions; once there are physical groups, Gmsh saves only "
        "what is in one");
  const MeshContent::Elements& first = content.cells.front();
  for (const auto& elements : content.cells) {
    const int corners = elements.vertices_each;
    if ((corners != content.dimension + 1 && corners != 1 << content.dimension) || elements.order > 2) {
      refuse(
          "the mesh has elements of the kind {}; only triangles, quadrilaterals, tetrahedra and hexahedra of "
          "first or second order can be used",
          in_quotes(elements.kind));
    }
    if (corners != first.vertices_each) {
      refuse(
          "the mesh mixes the kinds {} and {}, and must have one; in Gmsh, leave out Recombine, or set "
          "Mesh.SubdivisionAlgorithm to {}",
          in_quotes(first.kind), in_quotes(elements.kind), content.dimension - 1);
    }
  }
  return first.vertices_each == content.dimension + 1;
}

class MeshReader {
 public:
  MeshFile read(const MeshContent& content) {
    read_nodes(content.node_tags, content.node_places);
    mesh_.dimension = content.dimension;
    mesh_.simplex = is_of_simplices(content);
    for (const auto& elements : content.cells)
      for_each_of(elements, [&](auto nodes) { add_cell(elements, nodes); });
    if (mesh_.dimension == 2) flatten();
    mesh_.orient();
    find_boundary();
    std::vector<MeshFile::Group> groups;
    for (const auto& group : content.groups) groups.push_back(on_boundary(group));
    return {std::move(mesh_), std::move(groups)};
  }

 private:
  void read_nodes(const MeshContent::Tags& tags, const std::vector<double>& xyz) {
    if (!std::all_of(xyz.begin(), xyz.end(), [](double x) { return std::isfinite(x); }))
      refuse("a node's coordinate is not a finite number");
    for (std::size_t i = 0; i < tags.size(); ++i)
      places_[tags[i]] = {xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]};
  }

  const Point& place_of(std::size_t tag) const {
    if (!places_.contains(tag)) refuse("a cell has the node {}, which the mesh does not list", tag);
    return places_.at(tag);
  }

  void add_cell(const MeshContent::Elements& kind, std::span<const std::size_t> nodes) {
    std::vector<int> corners;
    for (const std::size_t tag : nodes.first(mesh_.corner_count())) {
      const auto [vertex, is_new] = vertices_.try_emplace(tag, mesh_.vertices.size());
      if (is_new) mesh_.vertices.push_back(place_of(tag));
      corners.push_back(vertex->second);
    }
    std::vector<int> sorted = corners;
    std::ranges::sort(sorted);
    if (!seen_.insert(sorted).second) return;  // format 2.2 repeats a cell for each of its groups
    // Gmsh goes round a square.
    for (std::size_t i = 2; !mesh_.simplex && i < corners.size(); i += 4)
      std::swap(corners[i], corners[i + 1]);
    mesh_.cells.insert(mesh_.cells.end(), corners.begin(), corners.end());
    for (std::size_t node = corners.size(); node < nodes.size(); ++node) {
      if (mesh_.simplex) {
        const auto [from, to] = gmsh_edges[node - corners.size()];
        const std::array ends{corners[from], corners[to]};
        add_bulge(face_key(ends), mesh_.centre_of(ends), place_of(nodes[node]));
        continue;
      }
      // The edges' nodes come first, and then the faces'.
      Point middle{};
      for (int axis = 0; axis < mesh_.dimension; ++axis)
        middle[axis] = (1 + kind.reference_places[node * mesh_.dimension + axis]) / 2;
      add_bulge(key_of_middle(corners, middle), mesh_.point_in(corners, middle), place_of(nodes[node]));
    }
  }

  void add_bulge(const FaceKey& key, const Point& without, const Point& middle) {
    if (distance(middle, without) > 1e-8 * distance(mesh_.vertices[key[0]], mesh_.vertices[key[1]]))
      mesh_.bulges.try_emplace(key, geometry::difference(middle, without));
  }

  void flatten() {
    const double z = mesh_.vertices[0][2];
    const double slack = 1e-9 * mesh_.longest_edge();
    for (Point& vertex : mesh_.vertices) {
      if (std::abs(std::exchange(vertex[2], 0) - z) > slack)
        refuse(
            "the mesh has no solid cells, and its surfaces lie in no plane z = constant; for a solid, mesh "
            "and save "
            "its volume");
    }
  }

  void find_boundary() {
    std::map<FaceKey, int> uses;
    for (int cell = 0; cell < mesh_.cell_count(); ++cell) {
      const auto corners = mesh_.cell(cell);
      const Point& at = mesh_.vertices[corners[0]];
      const auto complain = [&](const char* what) {
        refuse("the cell at ({:g}, {:g}, {:g}) {}", at[0], at[1], at[2], what);
      };
      // Curved edges may open a corner that their chords close.
      const std::vector<double> volumes = mesh_.corner_volumes(cell);
      if ((mesh_.is_curved(corners) ? std::reduce(volumes.begin(), volumes.end())
                                    : std::ranges::min(volumes)) <=
          1e-12 * std::pow(distance(at, mesh_.vertices[corners[1]]), mesh_.dimension))
        complain(mesh_.simplex ? "is flat" : "is flat or not convex");
      for (int i = 0; i < mesh_.face_count(); ++i) {
        if (++uses[face_key(mesh_.face(cell, i))] > 2) complain("overlaps another");
      }
    }
    for (const auto& [face, count] : uses) {
      if (count == 1) mesh_.sides[face] = -1;
    }
  }

  MeshFile::Group on_boundary(const MeshContent::Group& group) const {
    MeshFile::Group kept{group.name, group.number};
    for (const auto& elements : group.elements) {
      for_each_of(elements, [&](auto nodes) {
        std::vector<int> corners;
        for (const std::size_t tag : nodes.first(elements.vertices_each))
          corners.push_back(vertices_.contains(tag) ? vertices_.at(tag) : -1);
        if (mesh_.sides.contains(face_key(corners))) kept.faces.push_back(face_key(corners));
      });
    }
    return kept;
  }

  CellMesh mesh_;
  std::unordered_map<std::size_t, Point> places_;
  std::unordered_map<std::size_t, int> vertices_;
  std::set<std::vector<int>> seen_;
};

}  // namespace

MeshFile mesh_from(const MeshContent& content) {
  return MeshReader().read(content);
}

}  // namespace nsverify
