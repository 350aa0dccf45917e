// A small dense matrix, applied to a batch of cells.
#pragma once

#include "fem/assembly/cell_batches.hpp"

namespace nsverify::detail {

/// Eigen's product would pack its operands for longer than it takes to multiply them.
class LaneTable {
 public:
  explicit LaneTable(const Eigen::MatrixXd& matrix) : rows_(matrix.rows()), columns_(matrix.cols()) {
    for (Eigen::Index first = 0; first < rows_; first += band) {
      for (Eigen::Index column = 0; column < columns_; ++column) {
        for (Eigen::Index row = first; row < first + band; ++row)
          entries_.push_back(row < rows_ ? matrix(row, column) : 0);
      }
    }
  }

  std::ptrdiff_t rows() const { return rows_; }

  /// Room for a result, which is written in whole bands of rows.
  LaneValues room(int components) const { return LaneValues((rows_ + band) * components); }

  /// The table is applied to each of the interleaved components.
  template <int components>
  void multiply(const Lanes* from, Lanes* to) const {
    const double* entry = entries_.data();
    const Lanes* const end = from + columns_ * components;
    for (std::ptrdiff_t left = rows_; left > 0; left -= band, to += band * components) {
      std::array<Lanes, band * components> sums;
#pragma GCC unroll 12
      for (Lanes& sum : sums) sum.setZero();
      for (const Lanes* value = from; value != end; value += components, entry += band) {
#pragma GCC unroll 12
        for (int k = 0; k < band * components; ++k) sums[k] += entry[k / components] * value[k % components];
      }
#pragma GCC unroll 12
      for (int k = 0; k < band * components; ++k) to[k] = sums[k];
    }
  }

 private:
  static constexpr int band = 4;  // rows, whose sums stay in the registers

  std::ptrdiff_t rows_;
  std::ptrdiff_t columns_;
  Numbers entries_;
};

}  // namespace nsverify::detail
