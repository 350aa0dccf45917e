#include "fem/solvers/flow_system.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace nsverify::detail {

FlowSystem::FlowSystem(const Tables& tables, std::vector<bool> fixed, std::vector<int> outflow_sides)
    : FieldSystem(tables, tables.velocity, tables.dimension, std::move(fixed),
                  tables.pressure.layout().owned()),
      continuity_entries_(boundary_entries(*tables.divergence.by_pressure.pattern)),
      outflow_sides_(std::move(outflow_sides)),
      pressure_rows_(tables.pressure.layout().matrix_rows(first_row() + field_size(), 1)) {}

void FlowSystem::set(const Equation& equation) {
  FieldSystem::set(equation.lhs);
  equation_ = &equation;
  const double ratio = largest_entry() / tables().divergence.largest_entry;
  continuity_weight_ = std::isnormal(ratio) ? std::exp2(std::logb(ratio / 8)) : 1;

  corner_.clear();
  const auto& [jumps, shift, lhs, rhs] = continuity();
  if (jumps != 0)
    corner_.push_back({jumps, tables().jumps.pattern, {tables().jumps.pattern, &tables().jumps.values}});
  has_mass_in_corner_ = lhs && lhs->scalar.mass_weight != 0;
  if (lhs) add_terms(corner_, 1, terms_of(lhs->scalar));
  if (!lhs && tables().element.equal_order()) {
    blame_scheme(
        "it solves for a velocity and a pressure of equal order, which is singular without a term in "
        "the pressure in its continuity equation");
  }
  largest_in_corner_ = corner_.empty() ? 0 : max_over(ranks(), largest_entry_of(corner_));
}

void FlowSystem::number_rows(int first_of_field, int first_of_pressure) {
  FieldSystem::number_rows(first_of_field, first_of_pressure);
  pressure_rows_ = tables().pressure.layout().matrix_rows(first_of_pressure, 1);
}

bool FlowSystem::has_free_constant() const {
  return outflow_sides_.empty() && !constant_is_fixed_ && !has_mass_in_corner_;
}

std::vector<FieldSystem::Part> FlowSystem::parts() const {
  std::vector<Part> all = FieldSystem::parts();
  for (const SparseTerm& term : corner_) all.emplace_back(term.factor, term.values.get());
  return all;
}

unsigned FlowSystem::structure() const {
  return structure_of(corner_, 2 * FieldSystem::structure() + (continuity().jumps != 0 ? 1 : 0));
}

void FlowSystem::fill_pressure(const double* x, Numbers& pressure) const {
  pressure.resize(tables().pressure.layout().local());
  std::copy(x + field_size(), x + size(), pressure.begin());
  tables().pressure.layout().update_ghosts(pressure.data(), 1);
}

const Numbers& FlowSystem::pressure_load(const double* p) const {
  const std::span values(p, tables().pressure.layout().local());
  if (std::ranges::equal(values, last_pressure_)) return its_load_;
  last_pressure_.assign(values.begin(), values.end());
  its_load_.resize(field_size());
  for_ranges(field_size(), entries_of_a_task, [&](std::ptrdiff_t begin, std::ptrdiff_t end) {
    std::fill(its_load_.begin() + begin, its_load_.begin() + end, 0);
  });
  tables().divergence.add_transposed(1, p, its_load_.data());
  return its_load_;
}

void FlowSystem::apply(const double* x, double* y) const {
  const double* u = with_ghosts(x);
  const double* p = x + field_size();
  if (size_of(ranks()) > 1) {
    fill_pressure(x, pressure_);
    p = pressure_.data();
  }
  multiply_field(u, y);
  const Numbers& load = pressure_load(p);
  for_ranges(field_size(), entries_of_a_task, [&](std::ptrdiff_t i, std::ptrdiff_t end) {
    for (; i < end; ++i) y[i] -= load[i];
  });
  clear_fixed(y);
  std::fill(y + field_size(), y + size(), 0);
  tables().divergence.add(-1, u, y + field_size());
  add_products(corner_, -1, p, {y + field_size(), y + size()}, 1);
  spread_net_flux(y + field_size());
}

Numbers FlowSystem::right_hand_side(const Velocity& boundary_values) const {
  const int d = tables().dimension;
  const Numbers& given = boundary_values.values;
  Numbers rhs = FieldSystem::right_hand_side(equation_->rhs.values, given);
  const auto rows = std::span(rhs).subspan(field_size());
  for (const auto& [row, column, k] : continuity_entries_) {
    for (int c = 0; c < d; ++c)
      rows[row] += tables().divergence.by_pressure.values[k * d + c] * given[column * d + c];
  }
  if (const auto& shift = continuity().shift) {
    require_size(shift->values.size(), given.size());
    tables().divergence.add(1, shift->values.data(), rows.data());
  }
  if (const auto& load = continuity().rhs) {
    require_size(load->values.size(), rows.size());
    std::ranges::transform(rows, load->values, rows.begin(), std::minus<>());
  }
  make_solvable(rhs);
  return rhs;
}

Numbers FlowSystem::residual_from(const Load& excess, const Velocity& u, const Numbers& x) const {
  require_size(excess.values.size(), field_size());
  fill_pressure(x.data(), pressure_);
  Numbers rows(size());
  std::ranges::transform(pressure_load(pressure_.data()), excess.values, rows.begin(), std::minus<>());
  tables().divergence.add(1, u.values.data(), rows.data() + field_size());
  make_solvable(rows);
  return rows;
}

void FlowSystem::make_solvable(Numbers& rhs) const {
  clear_fixed(rhs.data());
  spread_net_flux(rhs.data() + field_size());
}

void FlowSystem::spread_net_flux(double* continuity_rows) const {
  if (!has_free_constant()) return;
  const ScalarSpace& space = tables().pressure;
  const std::span rows(continuity_rows, space.layout().owned());
  // Eigen's sum is avoided, because its order depends on the address.
  const double mean = sum_over(ranks(), std::reduce(rows.begin(), rows.end())) / space.volume;
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i] -= mean * space.integrals[i];
}

void FlowSystem::remove_free_constant(double* pressures) const {
  const ScalarSpace& space = tables().pressure;
  if (has_free_constant()) space.remove_means(std::span(pressures, space.layout().owned()), 1);
}

Numbers FlowSystem::pack(const Flow& flow) const {
  Numbers x = FieldSystem::pack(flow.velocity.values);
  std::copy_n(flow.pressure.values.begin(), size() - field_size(), x.begin() + field_size());
  return x;
}

Flow FlowSystem::unpack(const Numbers& x, const Velocity& boundary_values) const {
  Flow flow{Velocity(FieldSystem::unpack(x, boundary_values.values))};
  fill_pressure(x.data(), flow.pressure.values);
  if (has_free_constant()) tables().pressure.remove_means(flow.pressure.values, 1);
  return flow;
}

double FlowSystem::size_of_load(const Numbers& rhs, const Numbers& x) const {
  constexpr double nearly_all = 4;
  fill_pressure(x.data(), pressure_);
  const Numbers& push = pressure_load(pressure_.data());
  Numbers left = rhs;
  std::transform(push.begin(), push.end(), left.begin(), left.begin(), std::plus<>());
  clear_fixed(left.data());
  return std::min(balanced_norm(rhs), nearly_all * balanced_norm(left));
}

std::pair<double, double> FlowSystem::column_sizes(bool balanced) const {
  const double weight = balanced ? continuity_weight_ : 1;
  const double border = tables().divergence.largest_entry;
  return {largest_entry() + weight * border, border + weight * largest_in_corner_};
}

Numbers FlowSystem::pivots() const {
  const int d = tables().dimension;
  Numbers all = FieldSystem::pivots();
  Numbers diagonal(all.begin(), all.begin() + field_size());
  diagonal.resize(fixed().size());
  space().layout().update_ghosts(diagonal.data(), d);
  const SparseMatrix& divergence = tables().divergence.by_pressure;
  for (int node = 0; node < size() - field_size(); ++node) {
    double& pivot = all[field_size() + node];
    for_row(*divergence.pattern, node, [&](int column, int k) {
      for (int c = 0; c < d; ++c) {
        if (!is_fixed(column, c))
          pivot -= std::pow(divergence.values[k * d + c], 2) / diagonal[column * d + c];
      }
    });
  }
  add_diagonals(corner_, -1, std::span(all).subspan(field_size()), 1);
  return all;
}

void FlowSystem::list_entries(MatrixEntries& entries) const {
  FieldSystem::list_entries(entries);
  const Divergence& divergence = tables().divergence;
  const int d = tables().dimension;
  for (int value = 0; value < field_size(); ++value) {
    if (fixed()[value]) continue;
    for_row(*divergence.by_velocity.pattern, value / d, [&](int column, int k) {
      entries.add(first_row() + value, pressure_rows_[column],
                  -divergence.by_velocity.values[k * d + value % d]);
    });
  }
  for (int node = 0; node < tables().pressure.layout().owned(); ++node) {
    const int row = pressure_rows_[node];
    for_row(*divergence.by_pressure.pattern, node, [&](int column, int k) {
      for (int c = 0; c < d; ++c) {
        if (!is_fixed(column, c))
          entries.add(row, row_of(column, c), -divergence.by_pressure.values[k * d + c]);
      }
    });
    const bool pinned = has_free_constant() && tables().pressure.layout().owned_node(0) == node;
    // This entry has the size of B A^-1 B^T.
    entries.add(row, row, pinned ? -std::pow(divergence.largest_entry, 2) / largest_entry() : 0);
  }
  for_entries(corner_, 1, [&](const SparseEntry& at) {
    entries.add(pressure_rows_[at.row], pressure_rows_[at.column], -at.value);
  });
}

}  // namespace nsverify::detail
