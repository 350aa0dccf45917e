// Distributes a mesh over the ranks.
#pragma once

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/tria_description.h>

#include "fem/mesh/deal_ii/elements.hpp"

namespace nsverify::detail {

/// A face's boundary id is its side plus 1, and so 0 if it is periodic or lies where this rank's cells end.
constexpr int first_side_id = 1;

template <int dim>
struct Distributed {
  std::unique_ptr<dealii::parallel::TriangulationBase<dim>> triangulation;
  std::vector<int> vertices;  ///< of the `MeshLevel`, for those of the coarse cells
};

/// The iterator is a coarse cell or face, and the result is numbered as in the `MeshLevel`.
template <class Iterator>
std::vector<int> corners_of(const Iterator& part, const std::vector<int>& vertices) {
  std::vector<int> corners;
  for (const unsigned i : part->vertex_indices()) corners.push_back(vertices[part->vertex_index(i)]);
  return corners;
}

template <int dim>
struct CoarseCells {
  std::vector<dealii::Point<dim>> points{};
  std::vector<dealii::CellData<dim>> cells{};
  std::vector<int> vertices{};  ///< of the mesh, for each point

  template <class Wanted>
  CoarseCells(const CellMesh& mesh, Wanted is_wanted) {
    std::vector<int> numbers(mesh.vertices.size(), -1);
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      if (!is_wanted(cell)) continue;
      dealii::CellData<dim>& data = cells.emplace_back(mesh.corner_count());
      for (int i = 0; const int vertex : mesh.cell(cell)) {
        if (numbers[vertex] < 0) {
          numbers[vertex] = static_cast<int>(points.size());
          points.push_back(to_deal_ii<dim>(mesh.vertices[vertex]));
          vertices.push_back(vertex);
        }
        data.vertices[i++] = numbers[vertex];
      }
    }
  }
};

template <int dim>
void mark_sides(const Distributed<dim>& distributed, const MeshLevel& level) {
  for (const auto& cell : distributed.triangulation->cell_iterators_on_level(0)) {
    for (const auto& face : cell->face_iterators()) {
      if (face->at_boundary())
        face->set_boundary_id(first_side_id +
                              level.side_of_face(face_key(corners_of(face, distributed.vertices))));
    }
  }
}

/// METIS does this on the first rank.
template <int dim>
std::vector<int> owners_of_cells(const CellMesh& mesh, MPI_Comm ranks) {
  constexpr int least_cells_of_a_part = 4;  // METIS complains of empty parts
  const int parts = std::min<int>(dealii::Utilities::MPI::n_mpi_processes(ranks),
                                  mesh.cell_count() / least_cells_of_a_part);
  std::vector<int> owners(mesh.cell_count());
  if (parts < 2) return owners;
  if (dealii::Utilities::MPI::this_mpi_process(ranks) == 0) {
    const CoarseCells<dim> all(mesh, [](int) { return true; });
    dealii::Triangulation<dim> whole;
    whole.create_triangulation(all.points, all.cells, {});
    dealii::GridTools::partition_triangulation(parts, whole);
    for (const auto& cell : whole.active_cell_iterators())
      owners[cell->active_cell_index()] = cell->subdomain_id();
  }
  MPI_Bcast(owners.data(), mesh.cell_count(), MPI_INT, 0, ranks);
  return owners;
}

/// This rank's cells and the layer around them. deal.II 9.4 would find that itself, but it pairs the
/// wrong vertices of periodic tetrahedra.
inline std::vector<bool> cells_at_hand(const MeshRequest& request, const std::vector<int>& owners, int rank) {
  const CellMesh& mesh = request.level.mesh;
  const std::vector<int> images = periodic_images(request.level.box, mesh.vertices);
  std::vector<bool> at_hand(owners.size());
  std::transform(owners.begin(), owners.end(), at_hand.begin(), [&](int owner) { return owner == rank; });
  std::vector<bool> touched(images.size());
  for (std::size_t i = 0; i < mesh.cells.size(); ++i) {
    if (at_hand[i / mesh.corner_count()]) touched[images[mesh.cells[i]]] = true;
  }
  for (std::size_t i = 0; i < mesh.cells.size(); ++i) {
    if (touched[images[mesh.cells[i]]]) at_hand[i / mesh.corner_count()] = true;
  }
  return at_hand;
}

template <int dim>
Distributed<dim> distribute_simplices(const MeshRequest& request) {
  const std::vector<int> owners = owners_of_cells<dim>(request.level.mesh, request.ranks);
  const std::vector<bool> at_hand =
      cells_at_hand(request, owners, dealii::Utilities::MPI::this_mpi_process(request.ranks));
  CoarseCells<dim> coarse(request.level.mesh, [&](int cell) { return at_hand[cell]; });

  dealii::TriangulationDescription::Description<dim, dim> description;
  description.comm = request.ranks;
  description.settings = dealii::TriangulationDescription::default_setting;
  description.smoothing = dealii::Triangulation<dim>::none;
  description.coarse_cells = std::move(coarse.cells);
  description.coarse_cell_vertices = std::move(coarse.points);
  description.cell_infos.resize(1);
  for (std::size_t cell = 0; cell < owners.size(); ++cell) {
    if (!at_hand[cell]) continue;
    description.coarse_cell_index_to_coarse_cell_id.push_back(cell);
    auto& info = description.cell_infos[0].emplace_back();
    info.id = dealii::CellId(cell, std::vector<std::uint8_t>()).to_binary<dim>();
    info.subdomain_id = info.level_subdomain_id = owners[cell];
    info.manifold_id = dealii::numbers::flat_manifold_id;
    info.manifold_line_ids.fill(info.manifold_id);
    info.manifold_quad_ids.fill(info.manifold_id);
  }
  auto triangulation =
      std::make_unique<dealii::parallel::fullydistributed::Triangulation<dim>>(request.ranks);
  triangulation->create_triangulation(description);
  Distributed<dim> distributed{std::move(triangulation), std::move(coarse.vertices)};
  if (!distributed.vertices.empty()) mark_sides(distributed, request.level);
  return distributed;
}

template <int dim>
void join_periodic_sides(dealii::Triangulation<dim>& triangulation, const Box& box) {
  std::vector<dealii::GridTools::PeriodicFacePair<typename dealii::Triangulation<dim>::cell_iterator>> pairs;
  for (const auto& face : triangulation.active_face_iterators()) {
    if (face->at_boundary()) face->set_boundary_id(1 + side_of(box, plain(face->center())));
  }
  for (int axis = 0; axis < dim; ++axis) {
    if (box[axis].periodic)
      dealii::GridTools::collect_periodic_faces(triangulation, 1 + 2 * axis, 2 + 2 * axis, axis, pairs);
  }
  if (!pairs.empty()) triangulation.add_periodicity(pairs);
}

template <int dim>
Distributed<dim> distribute_with_p4est(const MeshRequest& request) {
  CoarseCells<dim> coarse(request.level.mesh, [](int) { return true; });
  dealii::GridTools::consistently_order_cells(coarse.cells);
  Distributed<dim> distributed{
      std::make_unique<dealii::parallel::distributed::Triangulation<dim>>(request.ranks),
      std::move(coarse.vertices)};
  distributed.triangulation->create_triangulation(coarse.points, coarse.cells, {});
  join_periodic_sides(*distributed.triangulation, request.level.box);
  mark_sides(distributed, request.level);
  distributed.triangulation->refine_global(request.level.halvings);
  return distributed;
}

}  // namespace nsverify::detail
