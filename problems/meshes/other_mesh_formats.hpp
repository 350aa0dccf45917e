// Reads the formats of meshes other than Gmsh's own, through Gmsh or deal.II.
#pragma once

#include <optional>

#include "harness/support/text.hpp"
#include "problems/meshes/mesh_content.hpp"

namespace nsverify {

/// The extensions are in lower case, and have their dot.
Strings other_mesh_extensions();

/// The result is empty for any other extension. Throws InputError.
std::optional<MeshContent> read_other_format(std::string_view bytes, const std::string& extension);

}  // namespace nsverify
