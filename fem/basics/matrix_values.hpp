// The entries of an operator's scalar matrix.
#pragma once

#include <memory>
#include <vector>

#include "fem/basics/numbers.hpp"

namespace nsverify {

namespace detail {
struct Pattern;
class MatrixTerm;

struct WeightedTerm {
  double factor;
  std::shared_ptr<const MatrixTerm> term;
};
}  // namespace detail

/// A weighted sum of matrices on one pattern. Copies, multiples and sums share the terms, which are added up
/// only when the entries are asked for. It can stand where `Numbers` do.
class MatrixValues {
 public:
  MatrixValues() = default;
  MatrixValues(Numbers entries);
  explicit MatrixValues(std::shared_ptr<const detail::MatrixTerm> term) : terms_{{1, std::move(term)}} {}

  /// Refers to entries that another object owns, without copying them.
  static MatrixValues sharing(std::shared_ptr<const Numbers> entries);

  void add(double factor, const MatrixValues& other);
  void scale(double factor);

  /// y = A x for each of up to three interleaved components.
  void multiply(const detail::Pattern& pattern, const double* x, double* y, int components) const;

  /// Whether `multiply` needs no entries, and is faster so. Asking for a sum's entries ends that.
  bool is_matrix_free() const;
  /// The largest entry on this rank. It is an estimate if the entries are not stored.
  double largest_entry() const;

  const Numbers& entries() const;
  /// They are then its own, until it is next copied or added to another.
  Numbers& entries_to_change();

  bool empty() const { return size() == 0; }
  std::size_t size() const;

  operator const Numbers&() const { return entries(); }
  operator Numbers&() { return entries_to_change(); }
  double operator[](std::size_t k) const { return entries()[k]; }
  double& operator[](std::size_t k) { return entries_to_change()[k]; }
  const double* data() const { return entries().data(); }
  double* data() { return entries_to_change().data(); }
  auto begin() const { return entries().begin(); }
  auto begin() { return entries_to_change().begin(); }
  auto end() const { return entries().end(); }
  auto end() { return entries_to_change().end(); }
  void resize(std::size_t count, double value = 0) { entries_to_change().resize(count, value); }
  void assign(std::size_t count, double value) { *this = Numbers(count, value); }

 private:
  bool is_added_up() const { return terms_.size() == 1 && terms_[0].factor == 1; }

  mutable std::vector<detail::WeightedTerm> terms_;
  mutable Numbers* changeable_ = nullptr;  // the one term's entries, if they were made here
};

}  // namespace nsverify
