// Sparse LU factors in dense tiles. docs/sparse-lu.md describes the algorithm.
#pragma once

#include <span>
#include <vector>

#include "fem/basics/numbers.hpp"
#include "fem/solvers/lu/tile.hpp"

namespace nsverify::detail {

/// Eliminates some rows of a matrix, the interior, and leaves a Schur complement on the others, the border.
/// A triangular solve is bound by memory, so negligible entries are dropped, and a tile serves all components
/// of a vector in one pass. There is no pivoting: after a zero pivot, solutions are not finite.
template <class StoredTile>
class TiledLu {
 public:
  using Real = typename StoredTile::Scalar;

  /// The place of a value in the matrix. Values in the same place add up.
  struct Source {
    int row;
    int column;
    int position;  ///< among the values
  };

  struct Update {
    int row;  ///< in the border
    int column;
    double value;
  };

  /// `interior` has the place of each of the matrix's first rows in the vectors of a solve. Entries are
  /// `negligible` beside a diagonal of ones.
  TiledLu(const std::vector<Source>& sources, std::vector<int> interior, int border_size, double negligible);

  /// Returns the Schur complement.
  std::vector<Update> factor(const Numbers& values);

  /// The two halves of a solve, for up to three interleaved components. In between, `border` holds what the
  /// interior adds to its right-hand side, and must be given its solution.
  void forward(const double* rhs, int components);
  std::span<Real> border() { return std::span(work_).subspan(border_start_ * components_); }
  void backward(double* x);

  double bytes() const {
    return static_cast<double>(2 * lower_.size() * (sizeof(StoredTile) + width * sizeof(int)) +
                               panels_.size() * sizeof(Panel));
  }

 private:
  static constexpr int width = tile_width;
  using Tile = detail::Tile<Real>;

  // In L D U: `width` consecutive columns of L below its diagonal of ones, and the same rows of D and U.
  struct Panel {
    Tile inverse_diagonal;
    std::size_t first_tile;
    std::size_t end_tile;
  };

  // One of the matrix's, in a panel: `slot` is its row in U, or `width` more than its column in L.
  struct Entry {
    int place;
    int slot;
    int position;
  };

  class Elimination;

  // Returns each row's place.
  std::vector<int> put_in_order(const std::vector<Source>& sources, int size);

  template <int components>
  void substitute_forward(const double* rhs);
  template <int components>
  void substitute_backward(double* x);

  Real negligible_;
  std::vector<int> order_;  // the interior, by its place in the elimination
  int border_start_;
  int place_count_;  // with what fills the last panels of both
  std::vector<Entry> entries_;
  std::vector<std::size_t> entry_starts_;  // by panel
  std::vector<Panel> panels_;              // of the interior
  std::size_t expected_tiles_ = 0;
  std::vector<StoredTile> lower_;
  std::vector<StoredTile> upper_;
  std::vector<int> places_;  // of the tiles' rows in L and columns in U; an empty one lies past the end
  std::vector<Real> work_;
  int components_ = 1;
};

}  // namespace nsverify::detail
