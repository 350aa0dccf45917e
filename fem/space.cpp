#include "fem/space.hpp"

#include <cmath>

#include "fem/detail/tables.hpp"

namespace nsverify {
namespace {

Operator operator_with(const detail::Tables& tables, Numbers values) {
  return {{}, tables.velocity.pattern, std::move(values), tables.dimension};
}

}  // namespace

Space::Space(const Box& box, const Element& element, int cells)
    : tables_(std::make_unique<detail::Tables>(box, element, cells)),
      mass_(operator_with(*tables_, tables_->velocity.mass)),
      stiffness_(operator_with(*tables_, tables_->velocity.stiffness)) {}

Space::~Space() = default;

int Space::dimension() const {
  return tables_->dimension;
}

long Space::dofs() const {
  return dimension() * tables_->velocity.layout().total() + tables_->pressure.layout().total();
}

Operator Space::convection(const Velocity& w) const {
  const int d = dimension();
  const auto coefficients = [&](const detail::CellBlock& block) {
    const detail::PointValues field = tables_->velocity.evaluate(block, w.values, d, true);
    detail::PointValues terms = detail::PointValues::Zero(field.rows(), 1 + d);
    for (int axis = 0; axis < d; ++axis) {
      terms.col(0) += field.col(d + axis * d + axis) / 2;
      for (int a = 0; a < d; ++a) terms.col(1 + a) += block.inverse_jacobians.col(a * d + axis) * field.col(axis);
    }
    return terms;
  };
  return operator_with(*tables_, tables_->convection.assemble(tables_->blocks, *mass_.pattern, coefficients));
}

double Space::apply(const Load& load, const Velocity& u) const {
  return tables_->velocity.layout().dot(load.values, u.values, dimension());
}

double Space::norm(const Velocity& u) const {
  return std::sqrt(apply(mass_ * u, u));
}

Flow Space::zero() const {
  return {Velocity(Numbers(dimension() * tables_->velocity.layout().local())),
          Pressure(Numbers(tables_->pressure.layout().local()))};
}

std::map<std::string, std::string> finite_element_libraries() {
  return {{"deal.II", detail::FiniteElements::library_version()},
          {"PETSc", fmt::format("{}.{}.{}", PETSC_VERSION_MAJOR, PETSC_VERSION_MINOR, PETSC_VERSION_SUBMINOR)},
          {"Eigen", fmt::format("{}.{}.{}", EIGEN_WORLD_VERSION, EIGEN_MAJOR_VERSION, EIGEN_MINOR_VERSION)}};
}

}  // namespace nsverify
