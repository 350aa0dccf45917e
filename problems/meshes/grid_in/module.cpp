#include <deal.II/grid/grid_in.h>
#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

#include <map>
#include <sstream>

#include "problems/meshes/mesh_content.hpp"

namespace nsverify {
namespace {

template <class Iterator>
void append(std::vector<MeshContent::Elements>& kinds, const Iterator& element) {
  const auto corners = static_cast<int>(element->n_vertices());
  if (kinds.empty() || kinds.back().vertices_each != corners)
    kinds.push_back({element->reference_cell().to_string(), 1, corners, corners});
  // Gmsh goes round a square.
  const bool swaps = element->reference_cell().is_hyper_cube();
  for (int i = 0; i < corners; ++i)
    kinds.back().nodes.push_back(element->vertex_index(swaps && i % 4 >= 2 ? i ^ 1 : i));
}

template <int dim>
void read_grid(const std::string& text, const std::string& format, MeshContent& content) {
  dealii::Triangulation<dim> grid;
  dealii::GridIn<dim> reader(grid);
  std::istringstream stream(text);
  format == "abaqus" ? reader.read_abaqus(stream)
  : format == "ucd"  ? reader.read_ucd(stream)
                     : reader.read_tecplot(stream);
  content.dimension = dim;
  for (const auto& vertex : grid.get_vertices()) {
    content.node_tags.push_back(content.node_tags.size());
    for (int axis = 0; axis < 3; ++axis) content.node_places.push_back(axis < dim ? vertex[axis] : 0);
  }
  std::map<int, std::vector<MeshContent::Elements>> by_boundary;
  for (const auto& cell : grid.active_cell_iterators()) {
    append(content.cells, cell);
    for (const auto& face : cell->face_iterators()) {
      if (face->at_boundary()) append(by_boundary[face->boundary_id()], face);
    }
  }
  for (auto& [number, faces] : by_boundary) content.groups.push_back({number, "", std::move(faces)});
}

}  // namespace

void nsverify_read_with_deal_ii(const std::string& text, const std::string& format, int dimension,
                                MeshContent& content) {
  (dimension == 2 ? read_grid<2> : read_grid<3>)(text, format, content);
}

}  // namespace nsverify
