#include <gmsh.h>
#include <sys/mman.h>

#include <algorithm>
#include <cmath>

#include "harness/support/errors.hpp"
#include "harness/support/process.hpp"
#include "harness/support/text.hpp"
#include "problems/meshes/mesh_content.hpp"

namespace nsverify {
namespace {

class GmshSession {
 public:
  GmshSession() {
    gmsh::initialize(0, nullptr, false);
    gmsh::option::setNumber("General.Terminal", 0);
  }
  GmshSession(const GmshSession&) = delete;
  GmshSession& operator=(const GmshSession&) = delete;
  ~GmshSession() { gmsh::finalize(); }
};

template <class Action>
void or_refuse(std::string_view complaint, Action action) {
  try {
    action();
  } catch (...) {  // it throws strings and integers
    std::string cause;
    gmsh::logger::getLastError(cause);
    refuse("{}; Gmsh says {}", complaint, in_quotes(cause));
  }
}

void merge(const std::string& path) {
  or_refuse("the mesh is damaged or cut short", [&] { gmsh::merge(path); });
}

// Adds the elements of one entity, or of all if `entity` is -1.
void add_elements(int dimension, int entity, std::vector<MeshContent::Elements>& found) {
  std::vector<int> types;
  std::vector<MeshContent::Tags> tags;
  std::vector<MeshContent::Tags> nodes;
  gmsh::model::mesh::getElements(types, tags, nodes, dimension, entity);
  for (std::size_t i = 0; i < types.size(); ++i) {
    MeshContent::Elements& elements = found.emplace_back(MeshContent::Elements{.nodes = std::move(nodes[i])});
    gmsh::model::mesh::getElementProperties(types[i], elements.kind, dimension, elements.order,
                                            elements.nodes_each, elements.reference_places,
                                            elements.vertices_each);
  }
}

MeshContent::Group read_group(int dimension, int number) {
  MeshContent::Group group{number};
  gmsh::model::getPhysicalName(dimension, number, group.name);
  std::vector<int> entities;
  gmsh::model::getEntitiesForPhysicalGroup(dimension, number, entities);
  for (const int entity : entities) add_elements(dimension, entity, group.elements);
  return group;
}

void read_model(MeshContent& content) {
  std::vector<double> unused;
  gmsh::model::mesh::getNodes(content.node_tags, content.node_places, unused, -1, -1, false, false);
  add_elements(content.dimension, -1, content.cells);
  if (content.cells.empty()) add_elements(--content.dimension, -1, content.cells);
  gmsh::vectorpair groups;
  gmsh::model::getPhysicalGroups(groups, content.dimension - 1);
  for (const auto& [dimension, number] : groups) content.groups.push_back(read_group(dimension, number));
}

// A curve or surface of a box from the origin to `sizes`.
struct BoxPart {
  int tag;
  std::array<bool, 3> extends;
  std::array<bool, 3> starts_at_zero;
};

std::vector<BoxPart> parts_of_box(int dimension, const Point& sizes) {
  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities, dimension);
  std::vector<BoxPart> parts;
  for (const auto& [same, tag] : entities) {
    Point low;
    Point high;
    gmsh::model::getBoundingBox(dimension, tag, low[0], low[1], low[2], high[0], high[1], high[2]);
    BoxPart& part = parts.emplace_back(BoxPart{tag, {}, {}});
    for (int axis = 0; axis < 3; ++axis) {
      part.extends[axis] = high[axis] - low[axis] > sizes[axis] / 2;
      part.starts_at_zero[axis] = low[axis] < sizes[axis] / 2;
    }
  }
  return parts;
}

void make_periodic(int dimension, int axis, const Point& sizes) {
  std::array<std::vector<int>, 2> ends;
  for (const BoxPart& side : parts_of_box(dimension - 1, sizes)) {
    if (!side.extends[axis]) ends[side.starts_at_zero[axis] ? 0 : 1].push_back(side.tag);
  }
  std::vector<double> shift{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
  shift[4 * axis + 3] = sizes[axis];
  gmsh::model::mesh::setPeriodic(dimension - 1, ends[1], ends[0], shift);
}

// Quadrilaterals and hexahedra come from cutting each cell of a mesh of twice the size.
void mesh_box(const Box& box, const Point& sizes, const std::array<int, 3>& counts, bool simplex) {
  const auto dimension = static_cast<int>(box.size());
  const int cuts = simplex ? 1 : 2;
  dimension == 2 ? gmsh::model::occ::addRectangle(0, 0, 0, sizes[0], sizes[1])
                 : gmsh::model::occ::addBox(0, 0, 0, sizes[0], sizes[1], sizes[2]);
  gmsh::model::occ::synchronize();
  for (const BoxPart& edge : parts_of_box(1, sizes))
    gmsh::model::mesh::setTransfiniteCurve(
        edge.tag, 1 + counts[std::ranges::find(edge.extends, true) - edge.extends.begin()] / cuts);
  double longest = 0;
  for (int axis = 0; axis < dimension; ++axis) {
    longest = std::max(longest, cuts * sizes[axis] / counts[axis]);
    if (box[axis].periodic) make_periodic(dimension, axis, sizes);
  }
  gmsh::vectorpair corners;
  gmsh::model::getEntities(corners, 0);
  gmsh::model::mesh::setSize(corners, longest);
  gmsh::option::setNumber("Mesh.SubdivisionAlgorithm", simplex ? 0 : dimension - 1);
  gmsh::model::mesh::generate(dimension);
}

}  // namespace

// Gmsh picks a reader by a file's name and first line, falls back on running it as a script, and also runs
// NAME.opt. So it only ever sees a nameless copy that starts as a mesh does.
void nsverify_read_with_gmsh(std::string_view bytes, MeshContent& content) {
  const FileDescriptor copy(memfd_create("mesh", MFD_CLOEXEC));
  if (!write_all(copy.get(), bytes)) throw std::bad_alloc();
  const GmshSession session;
  merge(fmt::format("/proc/self/fd/{}", copy.get()));
  read_model(content);
}

void nsverify_read_file_with_gmsh(const std::string& path, MeshContent& content) {
  const GmshSession session;
  std::string built_with;
  gmsh::option::getString("General.BuildOptions", built_with);
  for (const std::string format : {"med", "cgns"}) {
    if (path.ends_with("." + format) && lower_case(built_with).find(" " + format) == std::string::npos)
      refuse("this machine's Gmsh was built without a reader of .{} files", format);
  }
  merge(path);
  read_model(content);
  if (!content.groups.empty()) return;
  // Some formats give each face a number, which Gmsh takes for that of its curve or surface.
  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities, content.dimension - 1);
  for (const auto& [dimension, tag] : entities)
    add_elements(dimension, tag, content.groups.emplace_back(MeshContent::Group{tag}).elements);
}

void nsverify_mesh_box_with_gmsh(const Box& box, const std::array<int, 3>& counts, bool simplex,
                                 bool delaunay, MeshContent& content) {
  // Gmsh's tolerances are meant for lengths near 1.
  double unit = 0;
  for (const Interval& interval : box) unit = std::max(unit, interval.length());
  Point sizes{1, 1, 1};
  for (std::size_t axis = 0; axis < box.size(); ++axis) sizes[axis] = box[axis].length() / unit;
  const GmshSession session;
  // The default, a frontal method, fills most of a rectangle with a lattice of equal triangles.
  constexpr int delaunays_algorithm = 5;
  if (delaunay) gmsh::option::setNumber("Mesh.Algorithm", delaunays_algorithm);
  or_refuse("the box cannot be meshed", [&] { mesh_box(box, sizes, counts, simplex); });
  read_model(content);
  for (std::size_t i = 0; i < content.node_places.size(); ++i) {
    const std::size_t axis = i % 3;
    if (axis < box.size())
      content.node_places[i] =
          std::lerp(box[axis].lower, box[axis].upper, content.node_places[i] / sizes[axis]);
  }
}

}  // namespace nsverify
