#include "fem/solvers/linear_system.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace nsverify::detail {
namespace {

Operator with_one_coupling(Operator form) {
  if (form.values.empty()) form.values = Numbers(form.pattern->columns.size());
  if (form.couplings.size() < 2) return form;
  Numbers sum(form.couplings[0].blocks->size());
  for (const auto& [factor, blocks] : form.couplings) add_scaled(sum, factor, *blocks);
  form.couplings = {{1, std::make_shared<const Numbers>(std::move(sum))}};
  return form;
}

}  // namespace

LinearSystem::LinearSystem(const Tables& tables, const ScalarSpace& space, int components,
                           std::vector<bool> fixed, int more_rows)
    : tables_(tables),
      space_(space),
      components_(components),
      size_(field_size() + more_rows),
      fixed_(std::move(fixed)),
      first_row_(detail::first_row(ranks(), size_)),
      rows_(space.layout().matrix_rows(first_row_, components)) {
  fixed_.resize(components * space.layout().local());
  for (int value = 0; value < field_size(); ++value) {
    if (fixed_[value]) fixed_values_.push_back(value);
  }
  for (auto node = fixed_.begin(); node != fixed_.end(); node += components)
    fixed_nodes_.push_back(std::count(node, node + components, true) == components);
  boundary_entries_ = boundary_entries(*space.pattern);
  may_be_singular_ = max_over(ranks(), more_rows > 0 || !fixed_values_.empty() ? 1 : 0) == 0;
}

std::vector<LinearSystem::BoundaryEntry> LinearSystem::boundary_entries(const Pattern& pattern) const {
  std::vector<BoundaryEntry> found;
  for (int row = 0; row < pattern.rows(); ++row) {
    for_row(pattern, row, [&](int column, int k) {
      if (fixed_nodes_[column]) found.push_back({row, column, k});
    });
  }
  return found;
}

void LinearSystem::set(const Operator& form) {
  if (form.pattern != space_.pattern)
    blame_scheme("it solves with an operator that has no terms on this space");
  form_ = &form;
  if (form.values.empty() || form.couplings.size() > 1) form_ = &(merged_ = with_one_coupling(form));
  matrix_free_ = form_->values.is_matrix_free() && form_->couplings.empty();
  double largest = form_->values.largest_entry();
  for (const auto& [factor, blocks] : form_->couplings)
    largest += std::abs(factor) * largest_magnitude(*blocks);
  largest_entry_ = max_over(ranks(), largest);
  singular_ = may_be_singular_ && constants_are_free();
}

bool LinearSystem::constants_are_free() const {
  Numbers image(field_size());
  multiply_field(Numbers(fixed_.size(), 1.0).data(), image.data());
  return form_->mass_weight == 0 && max_over(ranks(), largest_magnitude(image)) <= 1e-10 * largest_entry_;
}

double LinearSystem::entry(int position, int component, int other) const {
  double value = component == other ? form_->values[position] : 0;
  for (const auto& [factor, blocks] : form_->couplings)
    value += factor * (*blocks)[(std::ptrdiff_t{position} * components_ + other) * components_ + component];
  return value;
}

std::vector<LinearSystem::Part> LinearSystem::parts() const {
  std::vector<Part> all{{1, &form_->values.entries()}};
  for (const auto& [factor, blocks] : form_->couplings) all.emplace_back(factor, blocks.get());
  return all;
}

void LinearSystem::clear_fixed(double* values) const {
  for (const int value : fixed_values_) values[value] = 0;
}

Numbers LinearSystem::prescribed_part(Numbers values) const {
  require_size(values.size(), fixed_.size());
  for (std::size_t node = 0; node < fixed_nodes_.size(); ++node) {
    if (!fixed_nodes_[node]) std::fill_n(&values[node * components_], components_, 0);
  }
  return values;
}

const double* LinearSystem::with_ghosts(const double* x) const {
  if (size_of(ranks()) == 1) return x;
  scratch_.resize(fixed_.size());
  std::copy_n(x, field_size(), scratch_.begin());
  clear_fixed(scratch_.data());
  space_.layout().update_ghosts(scratch_.data(), components_);
  return scratch_.data();
}

void LinearSystem::multiply_field(const double* field, double* y) const {
  form_->values.multiply(*form_->pattern, field, y, components_);
  for (const auto& [factor, blocks] : form_->couplings)
    add_block_product(*form_->pattern, *blocks, components_, factor, field, y);
}

void LinearSystem::apply(const double* x, double* y) const {
  multiply_field(with_ghosts(x), y);
  clear_fixed(y);
}

Numbers LinearSystem::right_hand_side(const Numbers& load, const Numbers& given) const {
  require_size(load.size(), field_size());
  Numbers rhs(size_);
  if (matrix_free_ || !form_->couplings.empty()) {
    multiply_field(given.data(), rhs.data());
  } else {
    const Numbers& entries = form_->values;
    for (const auto& [row, column, k] : boundary_entries_) {
      for (int c = 0; c < components_; ++c)
        rhs[row * components_ + c] += entries[k] * given[column * components_ + c];
    }
  }
  std::transform(load.begin(), load.end(), rhs.begin(), rhs.begin(), std::minus<>());
  LinearSystem::make_solvable(rhs);
  return rhs;
}

void LinearSystem::make_solvable(Numbers& rhs) const {
  clear_fixed(rhs.data());
  if (!singular_) return;
  Numbers sums(components_);
  for (int i = 0; i < field_size(); ++i) sums[i % components_] += rhs[i];
  sum_over(ranks(), sums);
  for (int i = 0; i < field_size(); ++i)
    rhs[i] -= sums[i % components_] * space_.integrals[i / components_] / space_.volume;
}

Numbers LinearSystem::pack(const Numbers& values) const {
  Numbers x(size_);
  std::copy_n(values.begin(), field_size(), x.begin());
  clear_fixed(x.data());
  return x;
}

Numbers LinearSystem::unpack(const Numbers& x, const Numbers& given) const {
  Numbers values(fixed_.size());
  std::copy_n(x.begin(), field_size(), values.begin());
  clear_fixed(values.data());
  space_.layout().update_ghosts(values.data(), components_);
  add_scaled(values, 1, given);
  if (!singular_) return values;
  const Numbers means = space_.means(values, components_);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] -= means[i % components_];
  return values;
}

Numbers LinearSystem::residual(const Numbers& rhs, const Numbers& x) const {
  Numbers result(size_);
  apply(x.data(), result.data());
  for_ranges(size_, entries_of_a_task, [&](std::ptrdiff_t i, std::ptrdiff_t end) {
    for (; i < end; ++i) result[i] = rhs[i] - result[i];
  });
  return result;
}

double LinearSystem::norm(const Numbers& x) const {
  return std::sqrt(sum_over(ranks(), inner_product(x, x, x.size())));
}

double LinearSystem::balanced_norm(const Numbers& residual) const {
  const Eigen::Map<const Eigen::VectorXd> all(residual.data(), size_);
  return std::sqrt(
      sum_over(ranks(), all.head(field_size()).squaredNorm() +
                            (continuity_weight() * all.tail(size_ - field_size())).squaredNorm()));
}

double LinearSystem::round_off(const Numbers& x, bool balanced) const {
  const auto [of_field, of_rest] = column_sizes(balanced);
  const Eigen::Map<const Eigen::VectorXd> all(x.data(), size_);
  const double squares = of_field * of_field * all.head(field_size()).squaredNorm() +
                         of_rest * of_rest * all.tail(size_ - field_size()).squaredNorm();
  return 10 * std::numeric_limits<double>::epsilon() * std::sqrt(sum_over(ranks(), squares));
}

Numbers LinearSystem::pivots() const {
  Numbers all(size_);
  for (int i = 0; i < field_size(); ++i) {
    const int node = i / components_;
    all[i] = entry(form_->pattern->position(node, node), i % components_, i % components_);
  }
  return all;
}

void LinearSystem::list_entries(MatrixEntries& entries) const {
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
}

}  // namespace nsverify::detail
