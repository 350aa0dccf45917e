#include "fem/solvers/constant_system.hpp"

#include "fem/solvers/tiled_inverse.hpp"

namespace nsverify::detail {

ConstantSystem::ConstantSystem(const Tables& tables, On unknowns, const std::function<void(Builder&)>& build)
    : tables_(tables),
      velocities_(unknowns == On::pressure ? 0 : tables.dimension * tables.velocity.layout().owned()),
      pressures_(unknowns == On::velocity ? 0 : tables.pressure.layout().owned()) {
  const int first = first_row(tables.ranks, velocities_ + pressures_);
  Builder builder;
  builder.velocity_rows_ = tables.velocity.layout().matrix_rows(first, tables.dimension);
  builder.pressure_rows_ = tables.pressure.layout().matrix_rows(first + velocities_, 1);
  builder.velocity_nodes_ = velocities_ / tables.dimension;
  builder.pressure_nodes_ = pressures_;
  const auto list_entries = [&](MatrixEntries& entries) {
    builder.entries_ = &entries;
    build(builder);
  };
  const int rows = velocities_ + pressures_;
  if (size_of(tables.ranks) == 1) {
    auto tiled = std::make_unique<TiledInverse>(rows, unknowns == On::both ? velocities_ : rows);
    tiled->set(list_entries);
    if (tiled->is_accurate()) factors_ = std::move(tiled);
  }
  if (factors_) return;
  factors_ = petsc().inverse(MatrixInverse::Method::pivoted_lu, tables.ranks, rows);
  factors_->set(list_entries);
}

Flow ConstantSystem::solve(const Numbers& rhs) const {
  Numbers x(rhs.size());
  factors_->solve(rhs.data(), x.data());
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
