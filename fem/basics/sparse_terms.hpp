// Sums of sparse matrices that need not share a pattern, or be square.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "fem/basics/numbers.hpp"

namespace nsverify::detail {

struct Pattern;

struct SparseTerm {
  double factor = 1;
  std::shared_ptr<const Pattern> pattern{};
  std::shared_ptr<const Numbers> values{};
  /// Each entry is a block of this size, by columns. One number treats all components alike.
  int rows = 1;
  int columns = 1;
  /// A form over interior faces has rows for ghost nodes too. This adds their values to their owners'.
  std::function<void(double* values, int components)> add_to_owners{};
};
using SparseTerms = std::vector<SparseTerm>;

void add_terms(SparseTerms& sum, double factor, SparseTerms terms);
void scale_terms(SparseTerms& terms, double factor);

/// y += factor A x. x has its ghosts, and y has the `components` of each owned node.
void add_products(const SparseTerms& terms, double factor, const double* x, std::span<double> y,
                  int components);

/// y += factor diag(A)
void add_diagonals(const SparseTerms& terms, double factor, std::span<double> y, int components);

/// Its row and column are local nodes.
struct SparseEntry {
  int row;
  int row_component;
  int column;
  int column_component;
  double value;
};
void for_entries(const SparseTerms& terms, int components,
                 const std::function<void(const SparseEntry&)>& visit);

/// A bound on this rank's entries.
double largest_entry_of(const SparseTerms& terms);

/// A number for the places of the entries, which continues `before`.
unsigned structure_of(const SparseTerms& terms, unsigned before);

}  // namespace nsverify::detail
