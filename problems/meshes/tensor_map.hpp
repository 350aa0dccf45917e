// The shape of curved quadrilaterals and hexahedra. deal.II has no manifold for a file's cells of second
// order.
#pragma once

#include "problems/meshes/cell_mesh.hpp"

namespace nsverify {

/// Gordon and Hall's blending: the vertices, then what each edge adds to its ends, each face to its edges,
/// and a hexahedron to its faces. So neighbours agree on what they share.
Point tensor_point(const CellMesh& mesh, std::span<const int> corners, const Point& reference);

/// The key of the edge, face or cell whose middle has these coordinates.
FaceKey key_of_middle(std::span<const int> corners, const Point& middle);

/// Fills `on_spheres`, and puts the vertices there exactly on the spheres.
void bend_tensor_cells(CellMesh& mesh);

}  // namespace nsverify
