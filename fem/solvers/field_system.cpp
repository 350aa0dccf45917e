#include "fem/solvers/field_system.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "fem/basics/couplings.hpp"
#include "fem/basics/row_product.hpp"

namespace nsverify::detail {
namespace {

Operator with_one_coupling(Operator form) {
  if (form.values.empty()) form.values = Numbers(form.pattern->columns.size());
  if (form.couplings.size() < 2) return form;
  Combination terms;
  for (const auto& [factor, blocks] : form.couplings) terms.emplace_back(factor, blocks.get());
  form.couplings = {{1, std::make_shared<const Numbers>(sum_of(terms))}};
  return form;
}

}  // namespace

FieldSystem::FieldSystem(const Tables& tables, const ScalarSpace& space, int components,
                         std::vector<bool> fixed, int more_rows)
    : LinearSystem(tables, components * space.layout().owned(),
                   components * space.layout().owned() + more_rows),
      space_(space),
      components_(components),
      fixed_(std::move(fixed)) {
  FieldSystem::number_rows(detail::first_row(ranks(), size()), 0);
  fixed_.resize(components * space.layout().local());
  for (int value = 0; value < field_size(); ++value) {
    if (fixed_[value]) fixed_values_.push_back(value);
  }
  for (auto node = fixed_.begin(); node != fixed_.end(); node += components)
    fixed_nodes_.push_back(std::count(node, node + components, true) == components);
  for (int value = 0; value < std::ssize(fixed_); ++value) {
    if (fixed_nodes_[value / components]) at_fixed_nodes_.push_back(value);
  }
  boundary_entries_ = boundary_entries(*space.pattern);
  is_constrained_ = max_over(ranks(), fixed_values_.empty() ? 0 : 1) > 0;
  may_be_singular_ = !is_constrained_ && max_over(ranks(), more_rows) == 0;
}

void FieldSystem::number_rows(int first_of_field, int /*first_of_pressure*/) {
  first_row_ = first_of_field;
  rows_ = space_.layout().matrix_rows(first_row_, components_);
}

std::vector<FieldSystem::BoundaryEntry> FieldSystem::boundary_entries(const Pattern& pattern) const {
  std::vector<BoundaryEntry> found;
  for (int row = 0; row < pattern.rows(); ++row) {
    if (&pattern == space_.pattern.get() && fixed_nodes_[row]) continue;
    for_row(pattern, row, [&](int column, int k) {
      if (fixed_nodes_[column]) found.push_back({row, column, k});
    });
  }
  return found;
}

void FieldSystem::set(const Operator& form) {
  if (form.pattern != space_.pattern)
    blame_scheme("it solves with an operator that has no terms on this space");
  form_ = &form;
  if (components_ == 1) require_scalar_form(form);
  if (form.values.empty() || form.couplings.size() > 1 || form.dimension != components_) {
    form_ = &(merged_ = with_one_coupling(form));
    merged_.dimension = components_;
  }
  matrix_free_ = form_->values.is_matrix_free() && form_->couplings.empty() && form_->across_faces.empty();
  largest_entry_ = max_over(ranks(), form_->values.largest_entry() + largest_in_couplings(*form_) +
                                         largest_entry_of(form_->across_faces));
  singular_ = may_be_singular_ && constants_are_free();
}

bool FieldSystem::constants_are_free() const {
  Numbers image(field_size());
  multiply_field(Numbers(fixed_.size(), 1.0).data(), image.data());
  return form_->mass_weight == 0 && max_over(ranks(), largest_magnitude(image)) <= 1e-10 * largest_entry_;
}

double FieldSystem::entry(int position, int component, int other) const {
  double value = component == other ? form_->values[position] : 0;
  for (const auto& [factor, blocks] : form_->couplings)
    value += factor * (*blocks)[(std::ptrdiff_t{position} * components_ + other) * components_ + component];
  return value;
}

std::vector<FieldSystem::Part> FieldSystem::parts() const {
  std::vector<Part> all{{1, &form_->values.entries()}};
  for (const auto& [factor, blocks] : form_->couplings) all.emplace_back(factor, blocks.get());
  for (const SparseTerm& term : form_->across_faces) all.emplace_back(term.factor, term.values.get());
  return all;
}

void FieldSystem::clear_fixed(double* values) const {
  for (const int value : fixed_values_) values[value] = 0;
}

Numbers FieldSystem::prescribed_part(const Numbers& values) const {
  require_size(values.size(), fixed_.size());
  Numbers part(values.size());
  for (const int value : at_fixed_nodes_) part[value] = values[value];
  return part;
}

const double* FieldSystem::with_ghosts(const double* x) const {
  if (size_of(ranks()) == 1) return x;
  scratch_.resize(fixed_.size());
  std::copy_n(x, field_size(), scratch_.begin());
  clear_fixed(scratch_.data());
  space_.layout().update_ghosts(scratch_.data(), components_);
  return scratch_.data();
}

void FieldSystem::multiply_field(const double* field, double* y) const {
  form_->values.multiply(*form_->pattern, field, y, components_);
  add_coupling_products(*form_, field, y);
  add_products(form_->across_faces, 1, field, {y, y + field_size()}, components_);
}

void FieldSystem::apply(const double* x, double* y) const {
  multiply_field(with_ghosts(x), y);
  clear_fixed(y);
}

void FieldSystem::add_boundary_product(const Numbers& given, Numbers& sum) const {
  const Numbers& entries = form_->values;
  with_constant<3>(components_, [&](auto d) {
    for (const auto& [row, column, k] : boundary_entries_)
      at_node<d()>(sum.data(), row) += entries[k] * at_node<d()>(given.data(), column);
  });
  add_coupling_products(*form_, given.data(), sum.data());
  add_products(form_->across_faces, 1, given.data(), std::span(sum).first(field_size()), components_);
}

Numbers FieldSystem::right_hand_side(const Numbers& load, const Numbers& given) const {
  require_size(load.size(), field_size());
  Numbers rhs(size());
  if (matrix_free_) {
    multiply_field(given.data(), rhs.data());
  } else if (is_constrained_) {
    add_boundary_product(given, rhs);
  }
  subtract_from(load, rhs.data());
  FieldSystem::make_solvable(rhs);
  return rhs;
}

void FieldSystem::make_solvable(Numbers& rhs) const {
  clear_fixed(rhs.data());
  if (!singular_) return;
  Numbers sums(components_);
  for (int i = 0; i < field_size(); ++i) sums[i % components_] += rhs[i];
  sum_over(ranks(), sums);
  for (int i = 0; i < field_size(); ++i)
    rhs[i] -= sums[i % components_] * space_.integrals[i / components_] / space_.volume;
}

Numbers FieldSystem::pack(const Numbers& values) const {
  Numbers x(size());
  std::copy_n(values.begin(), field_size(), x.begin());
  clear_fixed(x.data());
  return x;
}

Numbers FieldSystem::unpack(const Numbers& x, const Numbers& given) const {
  Numbers values(fixed_.size());
  std::copy_n(x.begin(), field_size(), values.begin());
  clear_fixed(values.data());
  space_.layout().update_ghosts(values.data(), components_);
  for (const int value : at_fixed_nodes_) values[value] += given[value];
  if (singular_) space_.remove_means(values, components_);
  return values;
}

double FieldSystem::harmless_residual(const Numbers& x) const {
  constexpr double relative_error = 1e-9;
  // The Laplacian's lowest eigenvalue between two walls is pi^2/L^2, and a node has its share of the volume.
  const double weakest =
      std::abs(form_->mass_weight) +
      std::abs(form_->stiffness_weight) * std::pow(std::numbers::pi / longest_side(tables().box), 2);
  if (weakest == 0) return HUGE_VAL;  // nothing is known of a form of a scheme's own
  return relative_error * weakest * space_.volume / space_.layout().total() * field_norm(x);
}

Numbers FieldSystem::pivots() const {
  Numbers all(size());
  for (int i = 0; i < field_size(); ++i) {
    const int node = i / components_;
    all[i] = entry(form_->pattern->position(node, node), i % components_, i % components_);
  }
  add_diagonals(form_->across_faces, 1, std::span(all).first(field_size()), components_);
  return all;
}

void FieldSystem::list_entries(MatrixEntries& entries) const {
  const bool is_coupled = !form_->couplings.empty();
  for (int node = 0; node < space_.layout().owned(); ++node) {
    for (int c = 0; c < components_; ++c) {
      const int row = row_of(node, c);
      if (is_fixed(node, c)) {
        entries.add(row, row, 1);
        continue;
      }
      for_row(*form_->pattern, node, [&](int column, int k) {
        for (int other = 0; other < components_; ++other) {
          if ((is_coupled || other == c) && !is_fixed(column, other))
            entries.add(row, row_of(column, other), entry(k, c, other));
        }
      });
      if (space_.layout().owned_node(0) == node) entries.add(row, row, singular_ ? largest_entry_ : 0);
    }
  }
  for_entries(form_->across_faces, components_, [&](const SparseEntry& at) {
    if (!is_fixed(at.row, at.row_component) && !is_fixed(at.column, at.column_component))
      entries.add(row_of(at.row, at.row_component), row_of(at.column, at.column_component), at.value);
  });
}

}  // namespace nsverify::detail
