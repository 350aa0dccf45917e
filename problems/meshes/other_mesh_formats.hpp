// Reads the formats of meshes other than Gmsh's own, through Gmsh or deal.II.
#pragma once

#include <optional>

#include "harness/support/text.hpp"
#include "problems/meshes/mesh_content.hpp"

namespace nsverify {

/// In lower case, with the dot.
Strings other_mesh_extensions();

/// Empty for any other extension. Throws InputError.
std::optional<MeshContent> read_other_format(std::string_view bytes, const std::string& extension);

}  // namespace nsverify
