// Numbers the nodes of a scalar space, and exchanges their ghost values.
#pragma once

#include <deal.II/base/partitioner.h>

#include <map>

#include "fem/mesh/deal_ii/grid.hpp"

namespace nsverify::detail {

using Dof = dealii::types::global_dof_index;

class PartitionerExchange : public GhostExchange {
 public:
  /// `ghosts` must rise.
  PartitionerExchange(const Nodes& nodes, std::vector<Dof> ghosts, MPI_Comm ranks)
      : first_(nodes.first),
        owned_(nodes.owned),
        total_(nodes.total),
        ghosts_(std::move(ghosts)),
        ranks_(ranks) {}

  void update(double* values, int components) const override {
    const dealii::Utilities::MPI::Partitioner& partitioner = partitioner_for(components);
    buffer_.resize(partitioner.n_import_indices());
    const dealii::ArrayView<double> ghosts(values + owned_ * components, partitioner.n_ghost_indices());
    partitioner.export_to_ghosted_array_start(0, dealii::ArrayView<const double>(values, owned_ * components),
                                              dealii::make_array_view(buffer_), ghosts, requests_);
    partitioner.export_to_ghosted_array_finish(ghosts, requests_);
  }

  void add_to_owners(double* values, int components) const override {
    const dealii::Utilities::MPI::Partitioner& partitioner = partitioner_for(components);
    buffer_.resize(partitioner.n_import_indices());
    const dealii::ArrayView<double> ghosts(values + owned_ * components, partitioner.n_ghost_indices());
    partitioner.import_from_ghosted_array_start(dealii::VectorOperation::add, 0, ghosts,
                                                dealii::make_array_view(buffer_), requests_);
    partitioner.import_from_ghosted_array_finish(
        dealii::VectorOperation::add, dealii::ArrayView<const double>(buffer_.data(), buffer_.size()),
        dealii::ArrayView<double>(values, owned_ * components), ghosts, requests_);
  }

 private:
  const dealii::Utilities::MPI::Partitioner& partitioner_for(int components) const {
    if (const auto made = partitioners_.find(components); made != partitioners_.end()) return made->second;
    dealii::IndexSet owned(total_ * components);
    dealii::IndexSet ghosts = owned;
    owned.add_range(first_ * components, (first_ + owned_) * components);
    for (const Dof ghost : ghosts_) ghosts.add_range(ghost * components, (ghost + 1) * components);
    return partitioners_.try_emplace(components, owned, ghosts, ranks_).first->second;
  }

  Dof first_;
  Dof owned_;
  Dof total_;
  std::vector<Dof> ghosts_;
  MPI_Comm ranks_;
  mutable std::map<int, dealii::Utilities::MPI::Partitioner> partitioners_;
  mutable Numbers buffer_;
  mutable std::vector<MPI_Request> requests_;
};

template <int dim>
class Numbering {
 public:
  Numbering(const Grid<dim>& grid, ScalarElement element)
      : grid_(grid),
        shapes_(std::make_shared<ElementShapes<dim>>(grid.simplex, element)),
        dofs_(*grid.triangulation),
        of_cell_(shapes_->nodes().size()) {
    dofs_.distribute_dofs(shapes_->fe());
    owned_ = dofs_.n_locally_owned_dofs();
    MPI_Scan(&owned_, &first_, 1, DEAL_II_DOF_INDEX_MPI_TYPE, MPI_SUM, grid.ranks);
    first_ -= owned_;
    order_as_the_cells();
    find_places();
    if (element.continuous) match_periodic_dofs();
  }

  Nodes nodes() {
    Nodes nodes{shapes_, {static_cast<int>(of_cell_.size())}};
    nodes.first = static_cast<int>(without_twins(first_));
    nodes.owned = static_cast<int>(without_twins(first_ + owned_)) - nodes.first;
    nodes.total = static_cast<int>(without_twins(dofs_.n_dofs()));
    std::vector<Dof> ghosts = list_cell_nodes(nodes);
    nodes.points.resize(nodes.owned + ghosts.size());
    nodes.ghosts = std::make_shared<PartitionerExchange>(nodes, std::move(ghosts), grid_.ranks);
    add_points(nodes);
    add_sides(nodes);
    return nodes;
  }

 private:
  const std::vector<Dof>& dofs_of(int cell) {
    grid_.cell_in(dofs_, cell)->get_dof_indices(of_cell_);
    return of_cell_;
  }

  bool owns(Dof dof) const { return dof >= first_ && dof < first_ + owned_; }

  // Neighbours then lie near each other in memory, and a sweep goes through the mesh in rows.
  void order_as_the_cells() {
    std::vector<Dof> numbers(owned_, dealii::numbers::invalid_dof_index);
    Dof next = first_;
    for (int cell = 0; cell < grid_.owned; ++cell) {
      for (const Dof dof : dofs_of(cell)) {
        if (owns(dof) && numbers[dof - first_] == dealii::numbers::invalid_dof_index)
          numbers[dof - first_] = next++;
      }
    }
    if (dealii::Utilities::MPI::max(std::ranges::is_sorted(numbers) ? 0 : 1, grid_.ranks) > 0)
      dofs_.renumber_dofs(numbers);
  }

  void find_places() {
    places_.resize(owned_);
    map_points(grid_, grid_.owned, as_rule<dim>(shapes_->nodes()), dealii::update_default,
               [&](int cell, const auto& values) {
                 for (unsigned i = 0; const Dof dof : dofs_of(cell)) {
                   if (owns(dof)) places_[dof - first_] = plain(values.quadrature_point(i));
                   ++i;
                 }
               });
  }

  // They are matched by position, since deal.II 9.4's periodicity constraints are wrong on simplices.
  void match_periodic_dofs() {
    std::vector<Dof> dofs;
    std::vector<Point> places;
    for (Dof i = 0; i < owned_; ++i) {
      if (!on_periodic_side(grid_.box, places_[i])) continue;
      dofs.push_back(first_ + i);
      places.push_back(places_[i]);
    }
    dofs = of_all_ranks(grid_.ranks, dofs);
    const std::vector<int> images = periodic_images(grid_.box, of_all_ranks(grid_.ranks, places));
    for (int i = 0; i < std::ssize(images); ++i) {
      if (images[i] == i) continue;
      twins_.push_back(dofs[i]);
      originals_.push_back(dofs[images[i]]);
    }
  }

  // How many dofs before this one are no twins.
  Dof without_twins(Dof dof) const { return dof - (std::ranges::lower_bound(twins_, dof) - twins_.begin()); }

  Dof node_of(Dof dof) const {
    const auto twin = std::ranges::lower_bound(twins_, dof);
    return without_twins(twin != twins_.end() && *twin == dof ? originals_[twin - twins_.begin()] : dof);
  }

  // Returns the ghosts, rising.
  std::vector<Dof> list_cell_nodes(Nodes& nodes) {
    const auto is_owned = [&](int node) { return node >= nodes.first && node < nodes.first + nodes.owned; };
    std::vector<Dof> ghosts;
    for (int cell = 0; cell < grid_.cell_count(); ++cell) {
      for (const Dof dof : dofs_of(cell)) {
        const int node = nodes.cells.nodes.emplace_back(node_of(dof));
        if (!is_owned(node)) ghosts.push_back(node);
      }
    }
    std::ranges::sort(ghosts);
    ghosts.erase(std::unique(ghosts.begin(), ghosts.end()), ghosts.end());
    for (int& node : nodes.cells.nodes) {
      node = is_owned(node)
                 ? node - nodes.first
                 : nodes.owned + (std::ranges::lower_bound(ghosts, static_cast<Dof>(node)) - ghosts.begin());
    }
    return ghosts;
  }

  void add_points(Nodes& nodes) const {
    Numbers places;
    for (Dof i = 0; i < owned_; ++i) {
      if (!std::ranges::binary_search(twins_, first_ + i))
        places.insert(places.end(), places_[i].begin(), places_[i].begin() + dim);
    }
    places.resize(dim * nodes.points.size());
    nodes.ghosts->update(places.data(), dim);
    for (std::size_t i = 0; i < places.size(); ++i) nodes.points[i / dim][i % dim] = places[i];
  }

  // Only a node's owner is sure to have all of its faces.
  void add_sides(Nodes& nodes) const {
    nodes.on_side.resize(grid_.side_count);
    if (!shapes_->element().continuous) return;
    for (int cell = 0; cell < grid_.cell_count(); ++cell) {
      for (const unsigned face : grid_.cells[cell]->face_indices()) {
        const int side = grid_.side_of(cell, face);
        for (unsigned i = 0; side >= 0 && i < shapes_->fe().n_dofs_per_face(face); ++i)
          nodes.on_side[side].push_back(nodes.cells.of(cell)[shapes_->fe().face_to_cell_index(i, face)]);
      }
    }
    for (std::vector<int>& on_side : nodes.on_side) {
      Numbers marks(nodes.points.size());
      for (const int node : std::exchange(on_side, {})) marks[node] = 1;
      nodes.ghosts->update(marks.data(), 1);
      for (int node = 0; node < std::ssize(marks); ++node) {
        if (marks[node] != 0) on_side.push_back(node);
      }
    }
  }

  const Grid<dim>& grid_;
  std::shared_ptr<const ElementShapes<dim>> shapes_;
  dealii::DoFHandler<dim> dofs_;
  std::vector<Dof> of_cell_;
  Dof first_ = 0;
  Dof owned_ = 0;
  std::vector<Point> places_;  // of the owned dofs
  // The dofs of all ranks that periodicity makes equal to an earlier one, in rising order, and that one.
  std::vector<Dof> twins_;
  std::vector<Dof> originals_;
};

}  // namespace nsverify::detail
