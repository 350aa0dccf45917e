#include "problems/meshes/mesh_file.hpp"

#include <algorithm>

#include "harness/support/errors.hpp"
#include "harness/support/modules.hpp"
#include "problems/meshes/compression.hpp"
#include "problems/meshes/other_mesh_formats.hpp"

namespace nsverify {
namespace {

// Gmsh must see $MeshFormat first.
std::string_view without_leading_comments(std::string_view bytes) {
  constexpr std::string_view end_mark = "\n$EndComments";
  while (bytes.starts_with("$Comments")) {
    const std::size_t end = bytes.find(end_mark);
    if (end == std::string_view::npos) break;
    bytes.remove_prefix(std::min(bytes.size(), bytes.find_first_not_of(" \t\r\n", end + end_mark.size())));
  }
  return bytes;
}

}  // namespace

MeshFile parse_mesh(std::string_view bytes) {
  std::string_view mesh = without_leading_comments(bytes);
  // Only a mesh in text can have been saved again in another encoding.
  const bool is_binary = mesh.find('\0') != std::string_view::npos;
  const bool as_gmsh_wrote_it =
      mesh.starts_with("$MeshFormat") && (is_binary || mesh.find('\r') == std::string_view::npos);
  const std::string decoded = as_gmsh_wrote_it ? "" : trim(decode_text(bytes)) + "\n";
  if (!as_gmsh_wrote_it) mesh = without_leading_comments(decoded);
  if (!mesh.starts_with("$MeshFormat"))
    refuse(
        "this is not a Gmsh mesh, which starts with $MeshFormat, and its name ends in none of {}; to mesh a "
        "geometry, run gmsh -2 FILE.geo",
        join(other_mesh_extensions(), " "));
  MeshContent content;
  module_function<decltype(nsverify_read_with_gmsh)>("gmsh", "nsverify_read_with_gmsh")(mesh, content);
  return mesh_from(content);
}

MeshFile parse_mesh(std::string_view bytes, const std::string& name) {
  std::filesystem::path file = lower_case(name);
  const std::optional<std::string> unpacked = decompressed(bytes, max_mesh_bytes);
  if (unpacked) bytes = *unpacked;
  if (names_a_compression(file.extension().string())) file = file.stem();
  // A Gmsh mesh may have any name.
  if (without_leading_comments(bytes).starts_with("$MeshFormat")) return parse_mesh(bytes);
  const auto content = read_other_format(bytes, file.extension().string());
  return content ? mesh_from(*content) : parse_mesh(bytes);
}

}  // namespace nsverify
