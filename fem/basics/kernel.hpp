// A scheme's integrand, as the assembly calls it.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "fem/basics/algebra.hpp"
#include "problems/fields/analytic_field.hpp"

namespace nsverify::detail {

/// What an integrand reads at each point.
struct Input {
  enum class Kind { function, formula, position, normal, cell_size, cell_height, face_diameter };
  Kind kind;
  FunctionKind of = FunctionKind::vector;  ///< of a function, or a formula's values
  const Numbers* values = nullptr;         ///< of a function
  int derivatives = 1;                     ///< their highest order
  const Shape* formula = nullptr;
};

/// A function's jet at a point is its components, then the gradient of each in turn, and then any Hessians.
/// On an interior face the second cell's jet follows the first's. Arrays of jets have a column of `size`
/// numbers for each of those.
struct Batch {
  int dimension;
  std::ptrdiff_t size;
  std::vector<const double*> inputs;
  std::span<const double> trials;  ///< for a bilinear form: some jets of the unknown, one after another
};

struct Kernel {
  std::vector<Input> inputs;
  /// Writes the factors of the test function's jet, for each trial in turn; for an integral, one column.
  std::function<void(const Batch& batch, double* factors)> evaluate;
};

}  // namespace nsverify::detail
