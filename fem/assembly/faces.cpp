#include "fem/assembly/faces.hpp"

#include <cmath>
#include <map>

namespace nsverify::detail {
namespace {

constexpr std::size_t faces_of_a_block = 128;

// Faces of one kind, which wait for their block to fill.
struct OpenBlock {
  std::array<std::shared_ptr<const std::vector<Point>>, 2> places{};
  std::vector<MappedFace> faces{};
};

std::vector<long> kind_of_face(const MappedFace& face, bool is_owned) {
  constexpr double resolution = 1e8;
  std::vector<long> key{face.side, is_owned ? 1 : 0};
  for (const auto& places : face.references) {
    for (const Point& place : places) {
      for (const double coordinate : place) key.push_back(std::lround(resolution * coordinate));
    }
  }
  return key;
}

CellBlock half_of(const OpenBlock& open, int half, const Numbers& volumes, int d) {
  const auto size = static_cast<int>(open.faces.size());
  const auto rows = size * std::ssize(*open.places[half]);
  CellBlock block{.size = size,
                  .points = PointValues(rows, d),
                  .weights = Eigen::ArrayXd(rows),
                  .inverse_jacobians = PointValues(rows, d * d),
                  .volumes = Eigen::ArrayXd(size),
                  .affine = false,
                  .places = open.places[half]};
  for (int row = 0; row < rows; ++row) {
    const MappedFace& face = open.faces[row % size];
    const int q = row / size;
    block.weights(row) = face.weights[q];
    for (int axis = 0; axis < d; ++axis) block.points(row, axis) = face.points[q][axis];
    for (int k = 0; k < d * d; ++k)
      block.inverse_jacobians(row, k) = face.inverse_jacobians[half][q][k / d][k % d];
    if (q > 0) continue;
    block.cells.push_back(face.cells[half]);
    block.volumes(row) = volumes[face.cells[half]];
  }
  return block;
}

FaceBlock block_of(const OpenBlock& open, const Numbers& volumes, int owned_cells, int d) {
  const MappedFace& first = open.faces.front();
  FaceBlock block{first.side};
  for (int half = 0; half < std::ssize(first.cells); ++half)
    block.halves.emplace_back(half_of(open, half, volumes, d)).owned = first.cells[0] < owned_cells;
  const int size = block.halves[0].size;
  block.normals.resize(block.halves[0].weights.size(), d);
  for (int row = 0; row < block.normals.rows(); ++row) {
    for (int axis = 0; axis < d; ++axis)
      block.normals(row, axis) = open.faces[row % size].normals[row / size][axis];
  }
  block.diameters = Eigen::ArrayXd::NullaryExpr(size, [&](Eigen::Index k) { return open.faces[k].diameter; });
  return block;
}

}  // namespace

std::vector<FaceBlock> make_face_blocks(const Mesh& mesh, const CellBlocks& cells, Mesh::Faces which,
                                        int points_per_axis) {
  Numbers volumes;
  for (const CellBlock& block : cells)
    volumes.insert(volumes.end(), block.volumes.begin(), block.volumes.end());
  std::vector<FaceBlock> blocks;
  const auto close = [&](OpenBlock& open) {
    if (open.faces.empty()) return;
    const int before = blocks.empty() ? 0 : blocks.back().first + blocks.back().halves[0].size;
    blocks.emplace_back(block_of(open, volumes, mesh.owned_cells(), cells.front().dimension())).first =
        before;
    open.faces.clear();
  };
  std::map<std::vector<long>, OpenBlock> open_blocks;
  mesh.map_faces(which, points_per_axis, [&](const MappedFace& face) {
    const bool is_owned = face.cells[0] < mesh.owned_cells();
    if (which == Mesh::Faces::interior && !is_owned) return;
    OpenBlock& open = open_blocks[kind_of_face(face, is_owned)];
    for (std::size_t half = 0; half < face.cells.size(); ++half) {
      if (!open.places[half])
        open.places[half] = std::make_shared<const std::vector<Point>>(face.references[half]);
    }
    open.faces.push_back(face);
    if (open.faces.size() == faces_of_a_block) close(open);
  });
  for (auto& [kind, open] : open_blocks) close(open);
  return blocks;
}

CellNodes nodes_of_faces(std::span<const FaceBlock> blocks, const Layout& layout) {
  CellNodes all{2 * layout.cells().per_cell};
  for (const FaceBlock& block : blocks) {
    for (int face = 0; face < block.halves[0].size; ++face) {
      for (const CellBlock& half : block.halves)
        std::ranges::copy(layout.cells().of(half.cell(face)), std::back_inserter(all.nodes));
    }
  }
  return all;
}

}  // namespace nsverify::detail
