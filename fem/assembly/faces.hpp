// The quadrature points of faces, in blocks.
#pragma once

#include "fem/assembly/quadrature.hpp"

namespace nsverify::detail {

/// Faces whose points lie at the same places of the reference cell, so that their cells are a block.
struct FaceBlock {
  int side = -1;  ///< -1 between two cells, also across a periodic side
  int first = 0;  ///< how many faces the blocks before it have
  /// The cells, and on interior faces the cells behind them. Their weights are the faces'.
  std::vector<CellBlock> halves{};
  PointValues normals{};       ///< out of the first cells
  Eigen::ArrayXd diameters{};  ///< by face
};

/// Of the boundary, they are the faces of all this rank's cells. An interior face belongs to one rank alone:
/// the one that owns its first cell.
std::vector<FaceBlock> make_face_blocks(const Mesh& mesh, const CellBlocks& cells, Mesh::Faces which,
                                        int points_per_axis);

/// For each face in turn, the nodes of its cells.
CellNodes nodes_of_faces(std::span<const FaceBlock> blocks, const Layout& layout);

}  // namespace nsverify::detail
