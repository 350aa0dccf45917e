// deal.II's objects behind a space: the last resort for what fem/forms.hpp cannot say. A scheme that includes
// this links the deal.II that nsverify was built with.
#pragma once

#include <deal.II/fe/fe.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/grid/tria.h>

#include "fem/cell_access.hpp"

namespace nsverify {

template <int dim>
class DealIiSpace : public CellAccess {
 public:
  using Cell = typename dealii::Triangulation<dim>::active_cell_iterator;

  explicit DealIiSpace(const Space& of) : CellAccess(of) {
    if (of.dimension() != dim)
      blame_scheme("it makes a DealIiSpace<{}> in {} dimensions", dim, of.dimension());
  }

  /// It knows the triangulation.
  Cell cell(int number) const { return std::any_cast<Cell>(deal_ii(Object::cell, number)); }

  /// Curved cells share one, and the others another.
  const dealii::Mapping<dim>& mapping(int number) const {
    return *std::any_cast<const dealii::Mapping<dim>*>(deal_ii(Object::mapping, number));
  }

  /// The scalar element of one component of the velocity.
  const dealii::FiniteElement<dim>& velocity_element() const { return element(Object::velocity_element); }
  const dealii::FiniteElement<dim>& pressure_element() const { return element(Object::pressure_element); }

 private:
  const dealii::FiniteElement<dim>& element(Object which) const {
    return *std::any_cast<const dealii::FiniteElement<dim>*>(deal_ii(which));
  }
};

}  // namespace nsverify
