// In a build without Gmsh and deal.II, in place of their readers.
#include "harness/support/errors.hpp"
#include "problems/meshes/mesh_file.hpp"

namespace nsverify {
namespace {

[[noreturn]] void refuse_mesh_file() {
  refuse("this nsverify was built without deal.II and Gmsh, and so reads only problems on a box");
}

}  // namespace

MeshFile parse_mesh(std::string_view /*bytes*/) {
  refuse_mesh_file();
}

MeshFile parse_mesh(std::string_view /*bytes*/, const std::string& /*name*/) {
  refuse_mesh_file();
}

const EmbeddedFiles& builtin_meshes() {
  refuse_mesh_file();
}

}  // namespace nsverify
