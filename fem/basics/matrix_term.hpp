// One of the matrices that `MatrixValues` sums.
#pragma once

#include "fem/basics/matrix_values.hpp"

namespace nsverify::detail {

class MatrixTerm {
 public:
  virtual ~MatrixTerm() = default;

  virtual const Numbers& entries() const = 0;
  virtual std::size_t size() const { return entries().size(); }
  virtual double largest_entry() const { return largest_magnitude(entries()); }

  /// Whether it multiplies faster without its entries. In a sum, either all do so or none.
  virtual bool is_matrix_free() const { return false; }

  /// y = A x, for a sum of such terms.
  virtual void multiply_sum(const std::vector<WeightedTerm>& /*sum*/, const double* /*x*/, double* /*y*/,
                            int /*components*/) const {}
};

}  // namespace nsverify::detail
