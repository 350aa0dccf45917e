// Reads mesh files.
#pragma once

#include <string_view>

#include "harness/support/text_file.hpp"
#include "problems/meshes/cell_mesh.hpp"

namespace nsverify {

constexpr std::size_t max_mesh_bytes = std::size_t{256} << 20;

/// A mesh as it was read: the sides of its boundary are all still -1.
struct MeshFile {
  /// A physical group, with those of its faces that lie on the boundary.
  struct Group {
    std::string name;
    int number;
    std::vector<FaceKey> faces{};
  };

  CellMesh mesh{};
  std::vector<Group> groups{};
};

/// From the bytes of a .msh file, which never run as a script. Throws InputError.
MeshFile parse_mesh(std::string_view bytes);

/// Reads a mesh of any format, which the file's `name` tells. It may be compressed.
MeshFile parse_mesh(std::string_view bytes, const std::string& name);

/// What Gmsh made of problems/builtin/geometry/ when the program was built.
const EmbeddedFiles& builtin_meshes();

}  // namespace nsverify
