// Derivatives on a cell from those on the reference cell.
#pragma once

#include "fem/assembly/quadrature.hpp"

namespace nsverify::detail {

/// The chain rule at the points of one block. Derivatives are numbered as for `Shapes::at`.
class ChainRule {
 public:
  /// A derivative on the reference cell, and its factor at each point, or in an affine block on each cell. An
  /// empty factor is 1.
  struct Term {
    int reference;
    Eigen::ArrayXd factor;
  };

  /// Up to the order `derivatives`. The second order needs the cells' curvature, and takes it from
  /// `geometry`, a basis that holds their mapping.
  ChainRule(const CellBlock& block, int derivatives, const Basis& geometry);

  const std::vector<Term>& terms_of(int derivative) const { return terms_[derivative + 1]; }

 private:
  std::vector<std::vector<Term>> terms_;
};

/// A function's second derivatives, in the columns (component * d + a) * d + b.
PointValues hessians_of(const Basis& basis, const CellBlock& block, const Numbers& coefficients,
                        int components, const Basis& geometry);

}  // namespace nsverify::detail
