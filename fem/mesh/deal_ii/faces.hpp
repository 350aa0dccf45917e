// The geometry at the quadrature points of faces.
#pragma once

#include "fem/mesh/deal_ii/grid.hpp"

namespace nsverify::detail {

template <int dim>
class FaceMapper {
 public:
  using Visit = std::function<void(const MappedFace&)>;

  FaceMapper(const Grid<dim>& grid, int points_per_axis)
      : grid_(grid),
        linear_(finite_element<dim>(grid.simplex, {1, true})),
        values_(grid, *linear_, gauss_rule<dim - 1>(grid.simplex, points_per_axis),
                dealii::update_values | dealii::update_gradients | dealii::update_quadrature_points |
                    dealii::update_normal_vectors | dealii::update_JxW_values) {}

  void visit_boundary(const Visit& visit) {
    for_halves([&](Half half) {
      if (grid_.side_of(half.cell, half.face) >= 0) visit(seen_from(half));
    });
  }

  void visit_interior(const Visit& visit) {
    std::vector<Half> open;
    std::vector<Point> centres;
    for_halves([&](Half half) {
      const auto& cell = grid_.cells[half.cell];
      if (cell->at_boundary(half.face)) {
        open.push_back(half);
        centres.push_back(centre_of(half));
      } else if (const int neighbour = grid_.number_of(cell->neighbor(half.face)); neighbour > half.cell) {
        visit(between(half, {neighbour, cell->neighbor_face_no(half.face)}, false));
      }
    });
    const std::vector<int> images = periodic_images(grid_.box, centres);
    for (int i = 0; i < std::ssize(images); ++i) {
      if (images[i] != i) visit(between(open[images[i]], open[i], true));
    }
  }

 private:
  // A face as one of its cells sees it.
  struct Half {
    int cell;
    unsigned face;
  };

  template <class Action>
  void for_halves(Action action) const {
    for (int cell = 0; cell < grid_.cell_count(); ++cell) {
      for (const unsigned face : grid_.cells[cell]->face_indices()) action(Half{cell, face});
    }
  }

  Point centre_of(Half half) const { return plain(grid_.cells[half.cell]->face(half.face)->center()); }

  // The linear element holds the reference coordinates, so it gives their values and gradients at point `q`.
  void add_place(MappedFace& face, int half, const dealii::FEFaceValues<dim>& values, unsigned q) const {
    Point& reference = face.references[half].emplace_back();
    std::array<Point, 3>& inverse = face.inverse_jacobians[half].emplace_back();
    for (unsigned i = 0; const auto& corner : linear_->get_unit_support_points()) {
      for (int a = 0; a < dim; ++a) {
        reference[a] += corner[a] * values.shape_value(i, q);
        for (int axis = 0; axis < dim; ++axis) inverse[a][axis] += corner[a] * values.shape_grad(i, q)[axis];
      }
      ++i;
    }
  }

  MappedFace seen_from(Half half) {
    const dealii::FEFaceValues<dim>& values = values_.on(half.cell, half.face);
    MappedFace face{.side = grid_.side_of(half.cell, half.face),
                    .cells = {half.cell},
                    .diameter = grid_.cells[half.cell]->face(half.face)->diameter(),
                    .weights = values.get_JxW_values()};
    for (const unsigned q : values.quadrature_point_indices()) {
      face.points.push_back(plain(values.quadrature_point(q)));
      face.normals.push_back(plain(values.normal_vector(q)));
      add_place(face, 0, values, q);
    }
    return face;
  }

  // The points are paired by position, since deal.II 9.4 does not pair them across periodic sides.
  MappedFace between(Half first, Half second, bool periodic) {
    if (grid_.keys[second.cell] < grid_.keys[first.cell]) std::swap(first, second);
    MappedFace face = seen_from(first);
    face.periodic = periodic;
    face.cells.push_back(second.cell);
    const dealii::Tensor<1, dim> shift =
        to_deal_ii<dim>(centre_of(second)) - to_deal_ii<dim>(centre_of(first));
    const dealii::FEFaceValues<dim>& values = values_.on(second.cell, second.face);
    const auto& places = values.get_quadrature_points();
    for (unsigned row = 0; row < face.points.size(); ++row) {
      const dealii::Point<dim> wanted = to_deal_ii<dim>(face.points[row]) + shift;
      const auto nearest = std::ranges::min_element(
          places, {}, [&](const auto& place) { return wanted.distance_square(place); });
      add_place(face, 1, values, nearest - places.begin());
    }
    return face;
  }

  const Grid<dim>& grid_;
  std::unique_ptr<const dealii::FiniteElement<dim>> linear_;
  MappedValues<dim, dealii::FEFaceValues<dim>, dim - 1> values_;
};

}  // namespace nsverify::detail
