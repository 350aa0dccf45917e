#include "fem/basics/sparse_terms.hpp"

#include <algorithm>
#include <cmath>

#include "fem/basics/pattern.hpp"

namespace nsverify::detail {
namespace {

bool treats_components_alike(const SparseTerm& term) {
  return term.rows * term.columns == 1;
}

// The product has all rows of the term's pattern.
Numbers product_of(const SparseTerm& term, const double* x, int components) {
  Numbers y(term.pattern->rows() * components);
  if (treats_components_alike(term)) {
    multiply(*term.pattern, *term.values, x, y.data(), components);
    return y;
  }
  with_constant<3>(term.rows, [&](auto rows) {
    with_constant<3>(term.columns, [&](auto columns) {
      for_rows(*term.pattern, [&](int row) {
        std::array<double, rows()> sums{};
        for_row(*term.pattern, row, [&](int column, std::ptrdiff_t k) {
          const double* entry = term.values->data() + k * rows() * columns();
          for (int j = 0; j < columns(); ++j) {
            for (double& sum : sums) sum += *entry++ * x[column * columns() + j];
          }
        });
        std::ranges::copy(sums, y.begin() + row * rows());
      });
    });
  });
  return y;
}

void add_owned_part(const SparseTerm& term, double factor, Numbers rows, std::span<double> y,
                    int components) {
  if (term.add_to_owners) term.add_to_owners(rows.data(), components);
  for (std::size_t i = 0; i < y.size(); ++i) y[i] += factor * term.factor * rows[i];
}

}  // namespace

void add_terms(SparseTerms& sum, double factor, SparseTerms terms) {
  for (SparseTerm& term : terms) {
    term.factor *= factor;
    const auto same = std::ranges::find(sum, term.values, &SparseTerm::values);
    if (same == sum.end()) {
      sum.push_back(std::move(term));
    } else {
      same->factor += term.factor;
    }
  }
}

void scale_terms(SparseTerms& terms, double factor) {
  for (SparseTerm& term : terms) term.factor *= factor;
}

void add_products(const SparseTerms& terms, double factor, const double* x, std::span<double> y,
                  int components) {
  for (const SparseTerm& term : terms)
    add_owned_part(term, factor, product_of(term, x, components), y, components);
}

void add_diagonals(const SparseTerms& terms, double factor, std::span<double> y, int components) {
  for (SparseTerm term : terms) {
    Numbers diagonal(term.pattern->rows() * components);
    for_entries({term}, components, [&](const SparseEntry& entry) {
      if (entry.row == entry.column && entry.row_component == entry.column_component)
        diagonal[entry.row * components + entry.row_component] = entry.value;
    });
    term.factor = 1;
    add_owned_part(term, factor, std::move(diagonal), y, components);
  }
}

void for_entries(const SparseTerms& terms, int components,
                 const std::function<void(const SparseEntry&)>& visit) {
  for (const SparseTerm& term : terms) {
    const int block = term.rows * term.columns;
    for (int row = 0; row < term.pattern->rows(); ++row) {
      for_row(*term.pattern, row, [&](int column, std::ptrdiff_t k) {
        const double* values = term.values->data() + k * block;
        for (int c = 0; block == 1 && c < components; ++c) visit({row, c, column, c, term.factor * *values});
        for (int i = 0; block > 1 && i < block; ++i)
          visit({row, i % term.rows, column, i / term.rows, term.factor * values[i]});
      });
    }
  }
}

double largest_entry_of(const SparseTerms& terms) {
  double sum = 0;
  for (const SparseTerm& term : terms) sum += std::abs(term.factor) * largest_magnitude(*term.values);
  return sum;
}

unsigned structure_of(const SparseTerms& terms, unsigned before) {
  constexpr unsigned base = 41;  // above any term's number
  for (const SparseTerm& term : terms)
    before = before * base + 2 * (4 * term.rows + term.columns) + (term.add_to_owners ? 1 : 0);
  return before;
}

}  // namespace nsverify::detail
