// deal.II's elements and quadrature rules.
#pragma once

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_dgp.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/lac/full_matrix.h>

#include <stdexcept>

#include "fem/mesh/mesh.hpp"

namespace nsverify::detail {

template <int dim>
Point plain(const dealii::Tensor<1, dim>& point) {
  Point copy{};
  for (int axis = 0; axis < dim; ++axis) copy[axis] = point[axis];
  return copy;
}

template <int dim>
dealii::Point<dim> to_deal_ii(const Point& point) {
  dealii::Point<dim> copy;
  for (int axis = 0; axis < dim; ++axis) copy[axis] = point[axis];
  return copy;
}

template <int dim>
dealii::Quadrature<dim> gauss_rule(bool simplex, int points_per_axis) {
  if (!simplex || dim == 1) return dealii::QGauss<dim>(points_per_axis);
  // Past its last rule, a Release build of deal.II silently gives a wrong one.
  if (points_per_axis > 5) throw std::invalid_argument("deal.II has no rule of that degree on simplices");
  return dealii::QWitherdenVincentSimplex<dim>(points_per_axis);
}

template <int dim>
std::unique_ptr<dealii::FiniteElement<dim>> finite_element(bool simplex, ScalarElement element) {
  if (simplex && element.continuous) return std::make_unique<dealii::FE_SimplexP<dim>>(element.degree);
  if (simplex) return std::make_unique<dealii::FE_SimplexDGP<dim>>(element.degree);
  if (element.continuous) return std::make_unique<dealii::FE_Q<dim>>(element.degree);
  return std::make_unique<dealii::FE_DGP<dim>>(element.degree);
}

/// A discontinuous element, of degree 0 or 1, gets a nodal basis: FE_DGP has none, and a node on a face would
/// not say which cell it means.
template <int dim>
class ElementShapes : public Shapes {
 public:
  ElementShapes(bool simplex, ScalarElement element)
      : element_(element), fe_(finite_element<dim>(simplex, element)) {
    const unsigned count = fe_->n_dofs_per_cell();
    if (element.continuous) {
      for (const auto& node : fe_->get_unit_support_points()) nodes_.push_back(plain(node));
      return;
    }
    to_nodal_.reinit(count, count);
    for (unsigned node = 0; node < count; ++node) {
      dealii::Point<dim> place;
      for (unsigned axis = 0; axis < dim; ++axis) place[axis] = axis + 1 == node ? 0.6 : 0.15;
      nodes_.push_back(plain(place));
      for (unsigned i = 0; i < count; ++i) to_nodal_(i, node) = fe_->shape_value(i, place);
    }
    to_nodal_.gauss_jordan();
  }

  const dealii::FiniteElement<dim>& fe() const { return *fe_; }
  std::any deal_ii_element() const override { return &fe(); }
  ScalarElement element() const override { return element_; }
  const std::vector<Point>& nodes() const override { return nodes_; }

  Numbers at(const Point& reference, int derivative) const override {
    const dealii::Point<dim> place = to_deal_ii<dim>(reference);
    Numbers values;
    append(values, [&](unsigned i) -> double {
      if (derivative >= dim) return fe_->shape_grad_grad(i, place)[derivative / dim - 1][derivative % dim];
      return derivative < 0 ? fe_->shape_value(i, place) : fe_->shape_grad(i, place)[derivative];
    });
    return values;
  }

 private:
  // Appends a number for each nodal function, from the same for each of deal.II's.
  template <class OfShape>
  void append(Numbers& numbers, OfShape of_shape) const {
    for (unsigned node = 0; node < nodes_.size(); ++node) {
      double& sum = numbers.emplace_back(element_.continuous ? of_shape(node) : 0);
      for (unsigned i = 0; i < to_nodal_.n(); ++i) sum += to_nodal_(node, i) * of_shape(i);
    }
  }

  ScalarElement element_;
  std::unique_ptr<dealii::FiniteElement<dim>> fe_;
  std::vector<Point> nodes_;
  dealii::FullMatrix<double> to_nodal_;
};

}  // namespace nsverify::detail
