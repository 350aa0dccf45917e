// Functions at the quadrature points of blocks of cells.
#pragma once

#include <Eigen/Core>
#include <functional>
#include <map>
#include <vector>

#include "fem/basics/colouring.hpp"
#include "fem/mesh/layout.hpp"
#include "problems/fields/analytic_field.hpp"

namespace nsverify::detail {

/// Functions at the quadrature points of a block: a column for each function, with the cell varying fastest
/// down the rows. A vector's gradient takes the columns component * dimension + axis.
using PointValues = Eigen::ArrayXXd;

/// Some cells, taken together so that the work on them is dense matrix products that stay in the cache.
struct CellBlock {
  int first = 0;
  int size = 0;
  bool owned = true;
  PointValues points{};
  Eigen::ArrayXd weights{};
  PointValues inverse_jacobians{};  ///< column reference axis * dimension + axis
  Eigen::ArrayXd volumes{};         ///< by cell
  bool affine = true;               ///< whether each cell has one Jacobian at all points
  /// The cells on one side of some faces: their numbers, and the points' places on the reference cell.
  std::vector<int> cells{};
  std::shared_ptr<const std::vector<Point>> places{};

  int cell(int k) const { return cells.empty() ? first + k : cells[k]; }
  int dimension() const { return static_cast<int>(points.cols()); }

  /// The first `count` values of a shape at the points.
  PointValues sample(const Shape& shape, int count) const;
};
using CellBlocks = std::vector<CellBlock>;

CellBlocks make_blocks(const Mesh& mesh, const QuadratureRule& rule, int dimension);

/// The shape functions of a scalar space at the quadrature points, and the nodes that they belong to.
class Basis {
 public:
  Basis(const Mesh& mesh, ScalarElement element, const QuadratureRule& rule, int dimension);

  const Layout& layout() const { return layout_; }
  const Shapes& shapes() const { return *layout_.nodes().shapes; }

  /// Local nodes on one side.
  const std::vector<int>& side_nodes(int side) const { return layout_.nodes().on_side[side]; }
  /// A row for each local node.
  const PointValues& points() const { return points_; }

  /// Quadrature point by shape function: the values for -1, else the derivatives along a reference axis.
  const Eigen::MatrixXd& table(int derivative) const { return tables_[derivative + 1]; }

  /// All such tables at a block's points, the values first. The second derivatives follow the first ones.
  using ShapeTables = std::vector<Eigen::MatrixXd>;
  const ShapeTables& tables() const { return tables_; }
  const ShapeTables& tables_on(const CellBlock& block, bool with_second_derivatives = false) const;

  /// The weights of the quadrature points on a cell of volume 1.
  const Eigen::VectorXd& reference_weights() const { return reference_weights_; }

  /// One component of a function, as cell by shape function.
  Eigen::MatrixXd cell_values(const CellBlock& block, const Numbers& coefficients, int component,
                              int components) const;

  /// A function's values, and then its gradient if that is wanted.
  PointValues evaluate(const CellBlock& block, const Numbers& coefficients, int components,
                       bool gradient) const;

  /// Visits the blocks of its rule on several threads. Each may add to its own nodes' rows.
  void for_blocks(const CellBlocks& blocks, const std::function<void(const CellBlock&)>& visit) const;

  /// Adds (f, v), or (F, grad v), to a load. One that is as long as a function gets the ghosts' rows too.
  void test_values(const CellBlock& block, const Eigen::Ref<const PointValues>& f, Numbers& load) const;
  void test_gradients(const CellBlock& block, const Eigen::Ref<const PointValues>& tensor,
                      Numbers& load) const;

  /// The nodal interpolant of the first `components` of a shape's `count` values.
  Numbers interpolate(const Shape& shape, int components, int count) const;

 private:
  void add_to_load(const CellBlock& block, const Eigen::MatrixXd& cell_loads, int component, int components,
                   Numbers& load) const;

  Layout layout_;
  PointValues points_;
  std::vector<Point> places_;
  ShapeTables tables_;
  mutable std::map<std::pair<const std::vector<Point>*, bool>, ShapeTables> further_tables_;
  Eigen::VectorXd reference_weights_;
  mutable std::optional<Colouring> colouring_;  // found on first use
};

/// Couples the nodes that share a cell.
std::shared_ptr<const Pattern> pattern_of(const Basis& test, const Basis& trial);

/// The first `count` values of a shape, at points given as rows.
PointValues sample(const Shape& shape, const PointValues& points, int count);

}  // namespace nsverify::detail
