// The inner loop of a sparse matrix's product.
#pragma once

#include <Eigen/Core>

#include "fem/basics/pattern.hpp"
#include "fem/basics/prefetch.hpp"

namespace nsverify::detail {

template <int components>
using NodeValues = Eigen::Array<double, components, 1>;

/// One node's part of a vector with interleaved components.
template <int components>
auto at_node(const double* values, std::ptrdiff_t node) {
  return Eigen::Map<const NodeValues<components>>(values + node * components);
}

template <int components>
auto at_node(double* values, std::ptrdiff_t node) {
  return Eigen::Map<NodeValues<components>>(values + node * components);
}

/// A row of a scalar matrix times each component of x. It keeps bare pointers, since after every vectorised
/// store the compiler would fetch them from their vectors again.
template <int components, class Value>
class RowProduct {
 public:
  /// `values` begin with the entry at the position `first`.
  RowProduct(const Pattern& pattern, const Value* values, const double* x, int first = 0)
      : starts_(pattern.row_starts.data()),
        columns_(pattern.columns.data() + first),
        values_(values),
        x_(x),
        first_(first) {}

  [[gnu::always_inline]] NodeValues<components> operator()(std::ptrdiff_t row) const {
    std::ptrdiff_t k = starts_[row] - first_;
    const std::ptrdiff_t end = starts_[row + 1] - first_;
    prefetch<Direction::forward>(k);
    // Two sums, so that the additions overlap.
    NodeValues<components> even = NodeValues<components>::Zero();
    NodeValues<components> odd = even;
    for (; k + 1 < end; k += 2) {
      even += term(k);
      odd += term(k + 1);
    }
    if (k < end) even += term(k);
    return even + odd;
  }

  /// It runs from the row's last entry to its first, so that a backward sweep reads memory in one direction.
  [[gnu::always_inline]] NodeValues<components> reversed(std::ptrdiff_t row) const {
    const std::ptrdiff_t begin = starts_[row] - first_;
    std::ptrdiff_t k = starts_[row + 1] - first_ - 1;
    prefetch<Direction::backward>(k);
    NodeValues<components> even = NodeValues<components>::Zero();
    NodeValues<components> odd = even;
    for (; k > begin; k -= 2) {
      even += term(k);
      odd += term(k - 1);
    }
    if (k == begin) even += term(k);
    return even + odd;
  }

 private:
  // It fetches about one row ahead, and rows are longer in 3D.
  template <Direction direction>
  [[gnu::always_inline]] void prefetch(std::ptrdiff_t k) const {
    constexpr int lines = components == 3 ? 2 : 1;
    prefetch_ahead<lines, direction>(columns_ + k);
    prefetch_ahead<lines * sizeof(Value) / sizeof(int), direction>(values_ + k);
  }

  auto term(std::ptrdiff_t k) const { return double{values_[k]} * at_node<components>(x_, columns_[k]); }

  const int* starts_;
  const int* columns_;
  const Value* values_;
  const double* x_;
  std::ptrdiff_t first_;
};

/// The rows from `begin` to `end` of y = A x. `values` are those rows' entries.
void multiply_rows(const Pattern& pattern, std::ptrdiff_t begin, std::ptrdiff_t end, const double* values,
                   const double* x, double* y, int components);

}  // namespace nsverify::detail
