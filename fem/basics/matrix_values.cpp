#include "fem/basics/matrix_values.hpp"

#include "fem/basics/combination.hpp"
#include "fem/basics/matrix_term.hpp"
#include "fem/basics/row_product.hpp"

namespace nsverify {
namespace {

using detail::WeightedTerm;

class AssembledTerm : public detail::MatrixTerm {
 public:
  explicit AssembledTerm(std::shared_ptr<const Numbers> entries) : entries_(std::move(entries)) {}
  const Numbers& entries() const override { return *entries_; }

 private:
  std::shared_ptr<const Numbers> entries_;
};

// It asks for the terms' entries once, before any threads do.
Combination entries_of(const std::vector<WeightedTerm>& terms) {
  Combination parts;
  for (const auto& [factor, term] : terms) parts.emplace_back(factor, &term->entries());
  return parts;
}

}  // namespace

MatrixValues::MatrixValues(Numbers entries) {
  auto shared = std::make_shared<Numbers>(std::move(entries));
  changeable_ = shared.get();
  terms_.push_back({1, std::make_shared<AssembledTerm>(std::move(shared))});
}

MatrixValues MatrixValues::sharing(std::shared_ptr<const Numbers> entries) {
  return MatrixValues(std::make_shared<AssembledTerm>(std::move(entries)));
}

std::size_t MatrixValues::size() const {
  return terms_.empty() ? 0 : terms_[0].term->size();
}

void MatrixValues::add(double factor, const MatrixValues& other) {
  constexpr std::size_t most_terms = 6;
  if (other.empty()) return;
  if (empty()) terms_.clear();
  for (const auto& [its_factor, term] : std::vector(other.terms_)) {
    auto same = std::ranges::find(terms_, term, &WeightedTerm::term);
    if (same == terms_.end()) same = terms_.insert(same, {0, term});
    same->factor += factor * its_factor;
  }
  if (terms_.size() > most_terms) entries();
}

void MatrixValues::scale(double factor) {
  for (WeightedTerm& term : terms_) term.factor *= factor;
}

bool MatrixValues::is_matrix_free() const {
  return !terms_.empty() &&
         std::ranges::all_of(terms_, [](const WeightedTerm& each) { return each.term->is_matrix_free(); });
}

double MatrixValues::largest_entry() const {
  if (!is_matrix_free()) return largest_magnitude(entries());
  double sum = 0;
  for (const auto& [factor, term] : terms_) sum += std::abs(factor) * term->largest_entry();
  return sum;
}

const Numbers& MatrixValues::entries() const {
  static const Numbers none;
  if (terms_.empty()) return none;
  if (!is_added_up()) {
    MatrixValues added(sum_of(entries_of(terms_)));
    terms_ = std::move(added.terms_);
    changeable_ = added.changeable_;
  }
  return terms_[0].term->entries();
}

Numbers& MatrixValues::entries_to_change() {
  const Numbers& present = entries();
  if (&present != changeable_ || terms_[0].term.use_count() > 1) *this = Numbers(present);
  return *changeable_;
}

void MatrixValues::multiply(const detail::Pattern& pattern, const double* x, double* y,
                            int components) const {
  if (is_matrix_free()) return terms_[0].term->multiply_sum(terms_, x, y, components);
  if (is_added_up()) return detail::multiply(pattern, entries(), x, y, components);
  // The sum of a few rows stays in the cache.
  const Combination sum = entries_of(terms_);
  detail::for_ranges(pattern.rows(), detail::rows_of_a_task / 4,
                     [&](std::ptrdiff_t begin, std::ptrdiff_t end) {
                       const int first = pattern.row_starts[begin];
                       Eigen::ArrayXd values(pattern.row_starts[end] - first);
                       detail::write_sum(sum, first, first + values.size(), values.data());
                       detail::multiply_rows(pattern, begin, end, values.data(), x, y, components);
                     });
}

}  // namespace nsverify
