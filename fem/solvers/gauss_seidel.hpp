// Gauss-Seidel sweeps.
#pragma once

#include <vector>

#include "fem/mesh/layout.hpp"

namespace nsverify::detail {

/// Sweeps over one rank's rows of a scalar matrix, for up to three interleaved components. Vectors that they
/// change have room for the ghosts. The matrix is rounded to single precision, and the arithmetic is not.
class GaussSeidel {
 public:
  /// The values at `fixed` nodes stay zero.
  GaussSeidel(const Pattern& pattern, const Numbers& values, const std::vector<bool>& fixed = {});

  /// x = (D + L)^-1 rhs
  void forward_from_zero(const double* rhs, double* x, int components) const;

  /// What is left of the right-hand side after that, -U x.
  void remainder(const double* x, double* residual, int components) const;

  /// x += (D + U)^-1 (rhs - A x)
  void backward(const double* rhs, double* x, int components) const;

 private:
  struct Triangle {
    Pattern pattern;
    std::vector<float> values;
  };

  struct Group {
    std::vector<int> rows;
    Triangle lower;
    Triangle upper;  // with the ghosts' columns
    Numbers inverse_diagonal;
  };

  void for_parts(const std::function<void(const Group&)>& sweep) const;

  std::vector<Group> groups_;  // in the order of a forward sweep: a dissection's parts, and its separator
};

}  // namespace nsverify::detail
