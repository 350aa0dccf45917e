// Questions on the true, curved shape of a mesh's cells.
#pragma once

#include <optional>

#include "problems/meshes/cell_mesh.hpp"

namespace nsverify {

/// A point at which a curved cell's map is not orientation-preserving, if there is one.
std::optional<Point> place_of_fold(const CellMesh& mesh);

/// Whether the point lies in a cell, or misses one by as little as its digits or a curved edge's may.
bool mesh_contains(const CellMesh& mesh, const Point& point);

}  // namespace nsverify
