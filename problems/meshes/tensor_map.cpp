#include "problems/meshes/tensor_map.hpp"

#include <cmath>

#include "problems/meshes/point_arithmetic.hpp"

namespace nsverify {
namespace {

using namespace geometry;

// A vertex, edge, face or cell, as bits for the axes.
struct Part {
  unsigned along;  // the axes that it extends along
  unsigned first;  // its first corner
};

// It visits the whole itself too.
template <class Visit>
void for_parts(Part whole, Visit visit) {
  for (unsigned along = 0; along <= whole.along; ++along) {
    for (unsigned upper = 0; upper <= whole.along; ++upper) {
      if ((along & upper) == 0 && (along | upper | whole.along) == whole.along)
        visit(Part{along, whole.first | upper});
    }
  }
}

FaceKey key_of(std::span<const int> corners, Part part) {
  unsigned lowest = part.first;
  for_parts(part, [&](Part corner) {
    if (corner.along == 0 && corners[corner.first] < corners[lowest]) lowest = corner.first;
  });
  return edge_key(corners[lowest], corners[lowest ^ part.along]);
}

struct Blend {
  const CellMesh& mesh;
  std::span<const int> corners;
  Point reference;

  Point within(Part whole) const {
    Point sum{};
    for_parts(whole, [&](Part part) {
      if (part.along == whole.along) return;
      double weight = 1;
      for (int axis = 0; axis < 3; ++axis) {
        if (((whole.along & ~part.along) >> axis & 1) != 0)
          weight *= (part.first >> axis & 1) != 0 ? reference[axis] : 1 - reference[axis];
      }
      sum = moved(sum, weight, added_by(part));
    });
    return sum;
  }

  Point added_by(Part part) const {
    if (part.along == 0) return mesh.vertices[corners[part.first]];
    const FaceKey key = key_of(corners, part);
    if (const auto side = mesh.on_spheres.find(key); side != mesh.on_spheres.end()) {
      const Point blended = within(part);
      return difference(mesh.spheres.at(side->second).nearest_to(blended), blended);
    }
    const auto bulge = mesh.bulges.find(key);
    if (bulge == mesh.bulges.end()) return {};
    double bubble = 1;
    for (int axis = 0; axis < 3; ++axis) {
      if ((part.along >> axis & 1) != 0) bubble *= 4 * reference[axis] * (1 - reference[axis]);
    }
    return moved({}, bubble, bulge->second);
  }
};

Part whole_of(std::span<const int> corners) {
  return {static_cast<unsigned>(corners.size()) - 1, 0};
}

}  // namespace

Point tensor_point(const CellMesh& mesh, std::span<const int> corners, const Point& reference) {
  const Blend blend{mesh, corners, reference};
  return moved(blend.within(whole_of(corners)), 1, blend.added_by(whole_of(corners)));
}

FaceKey key_of_middle(std::span<const int> corners, const Point& middle) {
  Part part{};
  for (int axis = 0; axis < 3; ++axis) {
    const long halves = std::lround(2 * middle[axis]);
    if (halves > 0) (halves == 1 ? part.along : part.first) |= 1U << axis;
  }
  return key_of(corners, part);
}

void bend_tensor_cells(CellMesh& mesh) {
  for (int cell = 0; !mesh.spheres.empty() && cell < mesh.cell_count(); ++cell) {
    for (int number = 0; number < mesh.face_count(); ++number) {
      const std::vector<int> face = mesh.face(cell, number);
      const auto side = mesh.sides.find(face_key(face));
      if (side == mesh.sides.end() || !mesh.spheres.contains(side->second)) continue;
      for (const int vertex : face)
        mesh.vertices[vertex] = mesh.spheres.at(side->second).nearest_to(mesh.vertices[vertex]);
      for_parts(whole_of(face), [&](Part part) {
        if (part.along != 0) mesh.on_spheres[key_of(face, part)] = side->second;
      });
    }
  }
}

}  // namespace nsverify
