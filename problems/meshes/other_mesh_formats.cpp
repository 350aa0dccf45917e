#include "problems/meshes/other_mesh_formats.hpp"

#include <algorithm>
#include <cereal/archives/binary.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

#include "harness/support/errors.hpp"
#include "harness/support/isolation.hpp"
#include "harness/support/modules.hpp"

namespace nsverify {

template <class Archive>
void serialize(Archive& archive, MeshContent::Elements& elements) {
  archive(elements.kind, elements.order, elements.vertices_each, elements.nodes_each, elements.nodes,
          elements.reference_places);
}

template <class Archive>
void serialize(Archive& archive, MeshContent::Group& group) {
  archive(group.number, group.name, group.elements);
}

template <class Archive>
void serialize(Archive& archive, MeshContent& content) {
  archive(content.node_tags, content.node_places, content.dimension, content.cells, content.groups);
}

namespace {

// Gmsh runs a file of any other extension as a script.
const Strings read_by_gmsh{".vtk", ".unv", ".mesh", ".bdf", ".nas", ".med", ".cgns"};
const Strings read_by_deal_ii{".inp", ".ucd", ".dat"};

using Read = std::function<void(MeshContent&)>;

// These readers crash on damaged files, or never end.
MeshContent read_apart(std::size_t file_bytes, const Read& read) {
  const auto seconds = static_cast<unsigned>(10 + file_bytes / 500'000);
  const auto bytes = call_in_own_process(seconds, [&] {
    MeshContent content;
    read(content);
    std::ostringstream stream;
    cereal::BinaryOutputArchive{stream}(content);
    return std::move(stream).str();
  });
  if (!bytes) refuse("the mesh is damaged, cut short, or not in the format that its name says");
  MeshContent content;
  std::istringstream stream(*bytes);
  cereal::BinaryInputArchive{stream}(content);
  return content;
}

MeshContent read_with_gmsh(std::string_view bytes, const std::string& extension) {
  const bool is_binary = extension == ".med" || extension == ".cgns" ||
                         bytes.substr(0, 400).find("\nBINARY") != std::string_view::npos;
  const std::string content = is_binary ? std::string(bytes) : decode_text(bytes) + "\n";
  if (content.starts_with("MFEM")) refuse("this is a mesh of MFEM's, and not of Medit's; save it as VTK");
  if (extension == ".vtk" && content.find("\nOFFSETS") != std::string::npos)
    refuse("this is version 5 of VTK's format; save it as version 4.2, or as a Gmsh mesh");
  const TemporaryFolder folder;
  const std::filesystem::path copy = folder.path() / ("mesh" + extension);
  write_file_atomically(copy, content);
  auto* read =
      module_function<decltype(nsverify_read_file_with_gmsh)>("gmsh", "nsverify_read_file_with_gmsh");
  return read_apart(bytes.size(), [&](MeshContent& found) { read(copy, found); });
}

// The line is in lower case. The types of all solids hold C3D: C3D8R, FC3D8 for fluids, DC3D8 for heat.
bool starts_solids_of_abaqus(const std::string& line) {
  if (!line.starts_with("*element")) return false;
  return std::ranges::any_of(split_list(line), [](const std::string& field) {
    return field.starts_with("type") && field.find("c3d") != std::string::npos;
  });
}

bool has_solids_of_abaqus(const std::string& words) {
  std::istringstream lines(words);
  for (std::string line; std::getline(lines, line);) {
    if (starts_solids_of_abaqus(line)) return true;
  }
  return false;
}

// deal.II takes every element of an Abaqus file for a quadrilateral or a hexahedron, so those of fewer
// dimensions are left out, and others are refused.
std::string cells_of_abaqus(const std::string& text, int dimension) {
  std::istringstream lines(text);
  std::string kept;
  bool in_elements = false;
  bool leaves_out = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with('*') && !line.starts_with("**")) {
      const std::string keyword = lower_case(line);
      const auto has = [&](const char* type) { return keyword.find(type) != std::string::npos; };
      in_elements = split_list(keyword)[0] == "*element";
      leaves_out =
          in_elements && (dimension == 3 ? !starts_solids_of_abaqus(keyword) : has("t3d") || has("t2d"));
    } else if (in_elements && !leaves_out && !line.starts_with("**") && !trim(line).empty()) {
      Strings fields = split_list(line);
      std::erase(fields, "");
      if (std::ssize(fields) != 1 + (1 << dimension))
        refuse(
            "of Abaqus's elements, only quadrilaterals and hexahedra of first order can be read; save it as "
            "a Gmsh mesh");
    }
    if (!leaves_out) kept += line + "\n";
  }
  return kept;
}

MeshContent read_with_deal_ii(std::string_view bytes, const std::string& extension) {
  std::string text = trim(decode_text(bytes)) + "\n";
  const std::string format = extension == ".dat" ? "tecplot" : text.starts_with('*') ? "abaqus" : "ucd";
  const std::string words = lower_case(text);
  const auto has = [&](const std::string& word) { return words.find(word) != std::string::npos; };
  const bool has_solids = format == "abaqus"
                              ? has_solids_of_abaqus(words)
                              : std::ranges::any_of(Strings{" hex", "\thex", " tet", "\ttet"}, has);
  const int dimension = has_solids ? 3 : 2;
  if (format == "abaqus") text = cells_of_abaqus(text, dimension);
  auto* read = module_function<decltype(nsverify_read_with_deal_ii)>("grid_in", "nsverify_read_with_deal_ii");
  return read_apart(bytes.size(), [&](MeshContent& found) { read(text, format, dimension, found); });
}

}  // namespace

Strings other_mesh_extensions() {
  Strings all = read_by_gmsh;
  all.insert(all.end(), read_by_deal_ii.begin(), read_by_deal_ii.end());
  return all;
}

std::optional<MeshContent> read_other_format(std::string_view bytes, const std::string& extension) {
  if (std::ranges::count(read_by_gmsh, extension) > 0) return read_with_gmsh(bytes, extension);
  if (std::ranges::count(read_by_deal_ii, extension) > 0) return read_with_deal_ii(bytes, extension);
  return std::nullopt;
}

}  // namespace nsverify
