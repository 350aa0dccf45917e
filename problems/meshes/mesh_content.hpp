// What the modules that read or make meshes hand back.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "problems/meshes/box.hpp"
#include "problems/meshes/mesh_file.hpp"

namespace nsverify {

/// In the file's own numbers, and with an element's nodes in Gmsh's order.
struct MeshContent {
  using Tags = std::vector<std::size_t>;

  struct Elements {
    std::string kind{};
    int order = 0;
    int vertices_each = 0;
    int nodes_each = 0;
    Tags nodes{};
    std::vector<double> reference_places{};  ///< of one element's nodes, if it is of second order
  };

  struct Group {
    int number = 0;
    std::string name{};
    std::vector<Elements> elements{};
  };

  Tags node_tags;
  std::vector<double> node_places;
  int dimension = 3;  ///< 2 if it has no solid elements
  std::vector<Elements> cells;
  std::vector<Group> groups;  ///< of one dimension less
};

/// Throws InputError if it is no mesh that can be used.
MeshFile mesh_from(const MeshContent& content);

// The modules' functions. They throw InputError.
extern "C" {

/// The bytes must start as a .msh file does.
void nsverify_read_with_gmsh(std::string_view bytes, MeshContent& content);

/// The file's extension must be that of a format of meshes, and it must be alone in its folder.
void nsverify_read_file_with_gmsh(const std::string& path, MeshContent& content);

/// `counts` are the edges along each axis. Quadrilaterals and hexahedra need even counts.
void nsverify_mesh_box_with_gmsh(const Box& box, const std::array<int, 3>& counts, bool simplex,
                                 bool delaunay, MeshContent& content);

/// `format` is one of the names that `GridIn` knows.
void nsverify_read_with_deal_ii(const std::string& text, const std::string& format, int dimension,
                                MeshContent& content);
}

}  // namespace nsverify
