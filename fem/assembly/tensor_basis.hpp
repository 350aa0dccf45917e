// A basis on cubes, evaluated by sum factorisation.
#pragma once

#include <Eigen/Core>
#include <array>
#include <vector>

#include "fem/assembly/cell_batches.hpp"

namespace nsverify::detail {

/// The shape functions are products of those of one variable, so their table is applied axis by axis: that
/// takes k^4 operations for a cell, where its matrix has k^6 entries. deal.II's MatrixFree does the same, but
/// Debian builds it without vector instructions, and it is then no faster than the matrix at degree 3.
class TensorBasis {
 public:
  /// The rule must be a product, with more points along an axis than the degree.
  TensorBasis(const Layout& layout, const QuadratureRule& rule);

  /// Room for one thread's work: by quadrature point, with x varying fastest.
  struct Scratch {
    explicit Scratch(std::size_t points)
        : values(points), slopes{values, values, values}, spare{values, values} {}

    LaneValues values;
    std::array<LaneValues, 3> slopes;  ///< along the reference axes
    std::array<LaneValues, 2> spare;
  };

  /// One component of a function, into `values` and, if they are wanted, `slopes`.
  void evaluate(const CellBatch& batch, const double* x, int component, int components, bool slopes,
                Scratch& at) const;

  /// The transpose: it tests them, and adds to the owned rows.
  void test(const CellBatch& batch, double* y, int component, int components, bool slopes, Scratch& at) const;

 private:
  using Table = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

  const Layout& layout_;
  std::vector<int> in_rows_;  // a cell's nodes, with x varying fastest
  // Along one axis: from the nodes to the points, and from the points to the derivative there.
  Table values_;
  Table slopes_;
  Table values_transposed_;
  Table slopes_transposed_;
};

}  // namespace nsverify::detail
