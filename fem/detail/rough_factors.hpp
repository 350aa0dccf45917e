#pragma once

#include <Eigen/Core>
#include <memory>
#include <vector>

#include "fem/detail/pattern.hpp"

namespace nsverify::detail {

/// UMFPACK's LU factors of a scalar matrix on one rank, as a preconditioner. A triangular solve is bound by
/// memory, so they are kept in single precision, without negligible entries, as tiles that serve all
/// components of a vector in one pass.
class RoughFactors {
 public:
  /// The pattern must be the same every time. Throws Breakdown if the matrix is singular.
  void factor(const Pattern& pattern, const Numbers& values);

  /// For each of up to three interleaved components.
  void solve(const double* rhs, double* x, int components);

  static constexpr int width = 8;
  using Tile = Eigen::Matrix<float, width, width>;

  /// `width` consecutive columns of L, or rows of U.
  struct Panel {
    Tile inverse_diagonal;
    std::vector<Tile> tiles{};
    std::vector<int> places{};  ///< of the tiles' rows in L, or columns in U
  };

 private:
  template <int components>
  void substitute(const double* rhs, double* x);

  std::shared_ptr<void> analysis_;
  std::vector<Panel> lower_;
  std::vector<Panel> upper_;
  std::vector<int> row_order_;
  std::vector<int> column_order_;
  Numbers pivots_;
  std::vector<float> work_;
};

}  // namespace nsverify::detail
