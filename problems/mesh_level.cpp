#include "problems/mesh_level.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "harness/support/modules.hpp"
#include "problems/meshes/mesh_content.hpp"

namespace nsverify {
namespace {

using Counts = std::array<int, 3>;

CellMesh equal_cells(const Box& box, const Counts& counts, bool simplex) {
  CellMesh mesh{.dimension = static_cast<int>(box.size()), .simplex = simplex};
  const std::array strides{1, counts[0] + 1, (counts[0] + 1) * (counts[1] + 1)};
  const auto cut = cut_of_box(mesh.dimension, simplex);
  for (int vertex = 0; vertex < strides[2] * (counts[2] + 1); ++vertex) {
    Point& point = mesh.vertices.emplace_back();
    bool starts_a_cell = true;
    for (int axis = 0; axis < mesh.dimension; ++axis) {
      const int index = vertex / strides[axis] % (counts[axis] + 1);
      point[axis] = std::lerp(box[axis].lower, box[axis].upper, static_cast<double>(index) / counts[axis]);
      starts_a_cell = starts_a_cell && index < counts[axis];
    }
    if (!starts_a_cell) continue;
    for (const auto& corners : cut) {
      for (const int corner : corners)
        mesh.cells.push_back(vertex + corner % 2 + corner / 2 % 2 * strides[1] + corner / 4 * strides[2]);
    }
  }
  return mesh;
}

void mesh_with_gmsh(MeshLevel& level, const Counts& counts, bool simplex, bool delaunay) {
  MeshContent content;
  module_function<decltype(nsverify_mesh_box_with_gmsh)>("gmsh", "nsverify_mesh_box_with_gmsh")(
      level.box, counts, simplex, delaunay, content);
  CellMesh& mesh = level.mesh = mesh_from(content).mesh;
  mesh.sides.clear();
  if (!simplex || mesh.dimension == 2) return;
  // With three faces on walls, a tetrahedron would leave the pressure in its corner undetermined.
  mesh.split_at_centres([&](int cell) {
    int walls = 0;
    for (int i = 0; i < mesh.face_count(); ++i)
      walls += level.side_of_face(face_of(mesh.cell(cell), i)) >= 0 ? 1 : 0;
    return walls >= 3;
  });
}

// In slices along the longest side, which suits the cache. The curved cells come first, so that the others
// fill blocks of their own.
void sort_cells(CellMesh& mesh, const Box& box) {
  const auto axis = std::ranges::max_element(box, {}, &Interval::length) - box.begin();
  std::vector<std::tuple<bool, double, int>> order;
  order.reserve(mesh.cell_count());
  for (int cell = 0; cell < mesh.cell_count(); ++cell)
    order.emplace_back(!mesh.is_curved(mesh.cell(cell)), mesh.centre_of(face_key(mesh.cell(cell)))[axis],
                       cell);
  std::ranges::sort(order);
  std::vector<int> cells;
  for (const auto& [straight, place, cell] : order)
    cells.insert(cells.end(), mesh.cell(cell).begin(), mesh.cell(cell).end());
  mesh.cells = std::move(cells);
}

// A file's opposite sides match to the digits that it holds.
void align_periodic_vertices(CellMesh& mesh, const Box& box) {
  const std::vector<int> images = periodic_images(box, mesh.vertices);
  for (std::size_t vertex = 0; vertex < images.size(); ++vertex) {
    for (int axis = 0; axis < mesh.dimension; ++axis) {
      const double target = mesh.vertices[images[vertex]][axis];
      double& coordinate = mesh.vertices[vertex][axis];
      if (std::abs(coordinate - target) < box[axis].length() / 2) coordinate = target;
    }
  }
}

}  // namespace

int MeshLevel::side_of_face(const FaceKey& face) const {
  if (!mesh.sides.empty()) return mesh.sides.contains(face) ? mesh.sides.at(face) : -1;
  const int side = side_of(box, mesh.centre_of(face));
  return side >= 0 && !box[side / 2].periodic ? side : -1;
}

std::vector<std::vector<int>> cut_of_box(int dimension, bool simplex) {
  if (!simplex) return {dimension == 2 ? std::vector{0, 1, 2, 3} : std::vector{0, 1, 2, 3, 4, 5, 6, 7}};
  if (dimension == 2) return {{0, 1, 3}, {0, 3, 2}};
  return {{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}};
}

MeshLevel mesh_level(const Problem& problem, bool simplex, int cells) {
  MeshLevel level{problem.box};
  Counts counts{};
  for (int axis = 0; !problem.mesh && axis < problem.dimension(); ++axis)
    counts[axis] = static_cast<int>(problem.box[axis].cells_at(cells));
  if (problem.mesh) {
    level.mesh = *problem.mesh;
    level.halvings = static_cast<int>(std::bit_width(static_cast<unsigned>(cells - 1)));
    for (; level.mesh.simplex && level.halvings > 0; --level.halvings) level.mesh = level.mesh.refined();
  } else if (problem.unstructured) {
    mesh_with_gmsh(level, counts, simplex, problem.delaunay);
  } else {
    // Every rank holds the coarse mesh of squares or cubes, so it is as coarse as can be.
    if (!simplex) level.halvings = std::countr_zero(static_cast<unsigned>(counts[0] | counts[1] | counts[2]));
    for (int& count : counts) count >>= level.halvings;
    level.mesh = equal_cells(problem.box, counts, simplex);
    return level;
  }
  align_periodic_vertices(level.mesh, level.box);
  if (level.mesh.simplex) sort_cells(level.mesh, level.box);
  return level;
}

}  // namespace nsverify
