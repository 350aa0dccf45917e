// A flow in ParaView's format.
#pragma once

#include <deal.II/base/data_out_base.h>

#include <sstream>

#include "fem/mesh/deal_ii/grid.hpp"

namespace nsverify::detail {

/// Simplices become VTK's of the velocity's degree, but of 2 at most. The others are cut in as many parts
/// each way as that degree.
template <int dim>
class VtuWriter {
 public:
  VtuWriter(const Grid<dim>& grid, const std::vector<NamedFunction>& functions)
      : grid_(grid), parts_(functions.front().nodes.shapes->element().degree) {
    if (grid.simplex) parts_ = std::min(parts_, 2);
    for (const auto& [name, nodes, values, components] : functions) {
      fields_.push_back({nodes, values, components});
      const auto first = static_cast<unsigned>(names_.size());
      names_.resize(first + components, name);
      if (components > 1)
        vectors_.emplace_back(first, first + dim - 1, name,
                              dealii::DataComponentInterpretation::component_is_part_of_vector);
    }
    flags_.print_date_and_time = false;
    flags_.compression_level = decltype(flags_.compression_level)::best_speed;
    const dealii::QIterated<dim> even(dealii::QTrapezoid<1>(), parts_);
    for (const auto& point : even.get_points()) points_.push_back(plain(point));
    if (grid.simplex) points_ = ElementShapes<dim>(true, {parts_, true}).nodes();
    for (Field& field : fields_) {
      for (const Point& point : points_) field.shapes.push_back(field.nodes.shapes->at(point, -1));
    }
  }

  std::string text() {
    constexpr std::size_t points_of_a_piece = 500'000;
    map_points(grid_, grid_.owned, as_rule<dim>(points_), dealii::update_default,
               [&](int cell, const auto& values) {
                 add_patch(cell, values.get_quadrature_points());
                 if (patches_.size() * points_.size() >= points_of_a_piece || cell + 1 == grid_.owned)
                   write_piece();
               });
    const std::vector<std::string> of_ranks =
        dealii::Utilities::MPI::gather(grid_.ranks, std::move(pieces_).str());
    if (of_ranks.empty()) return "";
    std::ostringstream file;
    dealii::DataOutBase::write_vtu_header(file, flags_);
    for (const std::string& pieces : of_ranks) file << pieces;
    dealii::DataOutBase::write_vtu_footer(file);
    return std::move(file).str();
  }

 private:
  struct Field {
    const Nodes& nodes;
    const Numbers& values;
    int components;
    std::vector<Numbers> shapes{};  // by point
  };

  // Its rows are the components of the functions, and then the place.
  void add_patch(int cell, const std::vector<dealii::Point<dim>>& places) {
    dealii::DataOutBase::Patch<dim, dim>& patch = patches_.emplace_back();
    patch.reference_cell = grid_.reference_cell();
    patch.n_subdivisions = parts_;
    patch.points_are_available = true;
    patch.data.reinit(names_.size() + dim, points_.size());
    for (unsigned q = 0; q < points_.size(); ++q) {
      unsigned row = 0;
      for (const auto& [nodes, values, components, shapes] : fields_) {
        for (int c = 0; c < components; ++c) {
          double sum = 0;
          for (int i = 0; const int node : nodes.cells.of(cell))
            sum += shapes[q][i++] * values[node * components + c];
          patch.data(row++, q) = static_cast<float>(sum);
        }
      }
      for (int axis = 0; axis < dim; ++axis) patch.data(row++, q) = static_cast<float>(places[q][axis]);
    }
  }

  void write_piece() {
    dealii::DataOutBase::write_vtu_main(patches_, names_, vectors_, flags_, pieces_);
    patches_.clear();
  }

  const Grid<dim>& grid_;
  int parts_;
  std::vector<Field> fields_;
  Strings names_;
  std::vector<std::tuple<unsigned, unsigned, std::string,
                         dealii::DataComponentInterpretation::DataComponentInterpretation>>
      vectors_;
  std::vector<Point> points_;
  dealii::DataOutBase::VtkFlags flags_;
  std::vector<dealii::DataOutBase::Patch<dim, dim>> patches_;
  std::ostringstream pieces_;
};

}  // namespace nsverify::detail
