#include "fem/detail/constant_system.hpp"

#include "fem/detail/scalar_solver.hpp"

namespace nsverify::detail {

ConstantSystem::ConstantSystem(const Tables& tables, On unknowns, const std::function<void(Builder&)>& build)
    : tables_(tables),
      velocities_(unknowns == On::pressure ? 0 : tables.dimension * tables.velocity.layout().owned()),
      pressures_(unknowns == On::velocity ? 0 : tables.pressure.layout().owned()) {
  AssembledMatrix assembled(tables.partition.ranks, velocities_ + pressures_);
  Builder builder;
  builder.velocity_rows_ = tables.velocity.layout().matrix_rows(assembled.first_row(), tables.dimension);
  builder.pressure_rows_ = tables.pressure.layout().matrix_rows(assembled.first_row() + velocities_, 1);
  builder.velocity_nodes_ = velocities_ / tables.dimension;
  builder.pressure_nodes_ = pressures_;
  Mat matrix = assembled.fill([&](AssembledMatrix::Entries& entries) {
    builder.entries_ = &entries;
    build(builder);
  });
  if (unknowns == On::both) {
    pivoted_.emplace().factor(matrix);
    return;
  }
  check(PCCreate(tables.partition.ranks, definite_.receive()));
  choose_factors(definite_, tables.partition.ranks);
  // A triangular solve is bound by memory, and Cholesky's factor is half as large.
  if (size_of(tables.partition.ranks) == 1) {
    check(MatSetOption(matrix, MAT_SYMMETRIC, PETSC_TRUE));
    check(PCSetType(definite_, PCCHOLESKY));
    check(PCFactorSetMatOrderingType(definite_, MATORDERINGAMD));
    check(PCFactorSetZeroPivot(definite_, 0));
  }
  set_up(definite_, matrix);
}

Flow ConstantSystem::solve(const Numbers& rhs) const {
  Numbers x(rhs.size());
  if (pivoted_) {
    pivoted_->solve(rhs.data(), x.data());
  } else {
    check(PCApply(definite_, view_as_vec(tables_.partition.ranks, rhs),
                  view_as_vec(tables_.partition.ranks, x)));
  }
  const auto with_ghosts = [&](const Layout& layout, int first, int count, int components) {
    Numbers values(components * layout.local());
    std::copy_n(x.begin() + first, count, values.begin());
    layout.update_ghosts(values.data(), components);
    return values;
  };
  return {Velocity(with_ghosts(tables_.velocity.layout(), 0, velocities_, tables_.dimension)),
          Pressure(with_ghosts(tables_.pressure.layout(), velocities_, pressures_, 1))};
}

}  // namespace nsverify::detail
