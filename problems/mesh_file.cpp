#include "problems/mesh_file.hpp"

#include <gmsh.h>
#include <sys/mman.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>

#include "harness/errors.hpp"
#include "harness/process.hpp"
#include "harness/text.hpp"

namespace nsverify {
namespace {

using Tags = std::vector<std::size_t>;

// Gmsh's own order of a second-order simplex's edges.
constexpr std::array<std::array<int, 2>, 6> gmsh_edges{{{0, 1}, {1, 2}, {0, 2}, {0, 3}, {2, 3}, {1, 3}}};

// Gmsh picks a reader by a file's name and first line, falls back on running it as a script, and also runs
// NAME.opt. So it only ever sees a nameless copy that starts as a mesh does.
class GmshModel {
 public:
  explicit GmshModel(std::string_view bytes) {
    const FileDescriptor copy(memfd_create("mesh", MFD_CLOEXEC));
    if (!write_all(copy.get(), bytes)) throw std::bad_alloc();
    gmsh::initialize(0, nullptr, false);
    gmsh::option::setNumber("General.Terminal", 0);
    try {
      gmsh::merge(fmt::format("/proc/self/fd/{}", copy.get()));
    } catch (...) {  // it throws strings and integers
      std::string cause;
      gmsh::logger::getLastError(cause);
      gmsh::finalize();
      refuse("the mesh is damaged or cut short; Gmsh says {}", in_quotes(cause));
    }
  }
  GmshModel(const GmshModel&) = delete;
  GmshModel& operator=(const GmshModel&) = delete;
  ~GmshModel() { gmsh::finalize(); }
};

// Calls `visit(nodes)` for each element of a dimension, in one entity or in all.
template <class Visit>
void for_elements(int dimension, int entity, Visit visit) {
  std::vector<int> types;
  std::vector<Tags> elements;
  std::vector<Tags> nodes;
  gmsh::model::mesh::getElements(types, elements, nodes, dimension, entity);
  for (std::size_t i = 0; i < types.size(); ++i) {
    std::string name;
    std::array<int, 4> numbers{};  // dimension, order, nodes, vertices
    std::vector<double> places;
    gmsh::model::mesh::getElementProperties(types[i], name, numbers[0], numbers[1], numbers[2], places,
                                            numbers[3]);
    if (numbers[3] != dimension + 1 || numbers[1] > 2) {
      refuse(
          "the mesh has elements of the kind {}; only triangles and tetrahedra of first or second order can "
          "be used",
          in_quotes(name));
    }
    for (std::size_t at = 0; at < nodes[i].size(); at += numbers[2])
      visit(std::span(nodes[i]).subspan(at, numbers[2]));
  }
}

class MeshReader {
 public:
  MeshFile read() {
    read_nodes();
    for (mesh_.dimension = 3; mesh_.dimension >= 2; --mesh_.dimension) {
      for_elements(mesh_.dimension, -1, [&](auto nodes) { add_cell(nodes); });
      if (!mesh_.cells.empty()) break;
    }
    if (mesh_.cells.empty())
      refuse(
          "the mesh has no triangles or tetrahedra; once there are physical groups, Gmsh saves only what is "
          "in one");
    if (mesh_.dimension == 2) flatten();
    mesh_.orient();
    find_boundary();
    auto groups = read_groups();
    return {std::move(mesh_), std::move(groups)};
  }

 private:
  void read_nodes() {
    Tags tags;
    std::vector<double> xyz;
    std::vector<double> unused;
    gmsh::model::mesh::getNodes(tags, xyz, unused, -1, -1, false, false);
    if (!std::all_of(xyz.begin(), xyz.end(), [](double x) { return std::isfinite(x); }))
      refuse("a node's place is not a finite number");
    for (std::size_t i = 0; i < tags.size(); ++i)
      places_[tags[i]] = {xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]};
  }

  void add_cell(std::span<const std::size_t> nodes) {
    std::vector<int> corners;
    for (const std::size_t tag : nodes.first(mesh_.dimension + 1)) {
      const auto [vertex, is_new] = vertices_.try_emplace(tag, mesh_.vertices.size());
      if (is_new) mesh_.vertices.push_back(places_.at(tag));
      corners.push_back(vertex->second);
    }
    if (!seen_.insert(face_key(corners)).second) return;  // format 2.2 repeats a cell for each of its groups
    mesh_.cells.insert(mesh_.cells.end(), corners.begin(), corners.end());
    for (std::size_t edge = 0; edge + corners.size() < nodes.size(); ++edge) {
      const std::array ends{corners[gmsh_edges[edge][0]], corners[gmsh_edges[edge][1]]};
      const Point& a = mesh_.vertices[ends[0]];
      const Point& b = mesh_.vertices[ends[1]];
      Point bulge = places_.at(nodes[corners.size() + edge]);
      for (int axis = 0; axis < 3; ++axis) bulge[axis] -= (a[axis] + b[axis]) / 2;
      if (distance(bulge, {}) > 1e-8 * distance(a, b)) mesh_.bulges[face_key(ends)] = bulge;
    }
  }

  void flatten() {
    const double z = mesh_.vertices[0][2];
    const double slack = 1e-9 * mesh_.longest_edge();
    for (Point& vertex : mesh_.vertices) {
      if (std::abs(std::exchange(vertex[2], 0) - z) > slack)
        refuse(
            "the mesh has only triangles, and they lie in no plane z = constant; for a solid, mesh and save "
            "its volume");
    }
  }

  void find_boundary() {
    std::map<FaceKey, int> uses;
    for (int cell = 0; cell < mesh_.cell_count(); ++cell) {
      const auto corners = mesh_.cell(cell);
      const Point& at = mesh_.vertices[corners[0]];
      const auto complain = [&](const char* what) {
        refuse("the cell at ({:g}, {:g}, {:g}) {}", at[0], at[1], at[2], what);
      };
      if (mesh_.volume_of(corners) <=
          1e-12 * std::pow(distance(at, mesh_.vertices[corners[1]]), mesh_.dimension))
        complain("is flat");
      for (int i = 0; i <= mesh_.dimension; ++i) {
        if (++uses[face_of(corners, i)] > 2) complain("overlaps another");
      }
    }
    for (const auto& [face, count] : uses) {
      if (count == 1) mesh_.sides[face] = -1;
    }
  }

  std::vector<MeshFile::Group> read_groups() const {
    gmsh::vectorpair numbers;
    gmsh::model::getPhysicalGroups(numbers, mesh_.dimension - 1);
    std::vector<MeshFile::Group> groups;
    for (const auto& [dimension, number] : numbers) {
      MeshFile::Group& group = groups.emplace_back(MeshFile::Group{"", number});
      gmsh::model::getPhysicalName(dimension, number, group.name);
      std::vector<int> entities;
      gmsh::model::getEntitiesForPhysicalGroup(dimension, number, entities);
      for (const int entity : entities) {
        for_elements(dimension, entity, [&](auto nodes) {
          std::vector<int> corners;
          for (const std::size_t tag : nodes.first(mesh_.dimension))
            corners.push_back(vertices_.contains(tag) ? vertices_.at(tag) : -1);
          if (mesh_.sides.contains(face_key(corners))) group.faces.push_back(face_key(corners));
        });
      }
    }
    return groups;
  }

  SimplexMesh mesh_;
  std::unordered_map<std::size_t, Point> places_;
  std::unordered_map<std::size_t, int> vertices_;
  std::set<FaceKey> seen_;
};

}  // namespace

MeshFile parse_mesh(std::string_view bytes) {
  // Only a mesh in text can have been saved again in another encoding.
  const bool is_binary = bytes.find('\0') != std::string_view::npos;
  const bool as_gmsh_wrote_it =
      bytes.starts_with("$MeshFormat") && (is_binary || bytes.find('\r') == std::string_view::npos);
  const std::string decoded = as_gmsh_wrote_it ? "" : trim(decode_text(bytes)) + "\n";
  if (!as_gmsh_wrote_it && !decoded.starts_with("$MeshFormat"))
    refuse(
        "this is not a Gmsh mesh, which starts with $MeshFormat; to mesh a geometry, run gmsh -2 FILE.geo");
  const GmshModel model(as_gmsh_wrote_it ? bytes : decoded);
  return MeshReader().read();
}

}  // namespace nsverify
