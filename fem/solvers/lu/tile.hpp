// The dense pieces of sparse factors, and their arithmetic.
#pragma once

#include <Eigen/Core>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace nsverify::detail {

constexpr int tile_width = 8;

template <class Real>
using Tile = Eigen::Matrix<Real, tile_width, tile_width>;

/// A tile in 16 bits an entry, each right to 2e-5 of the largest. It halves what a solve has to read.
class PackedTile {
 public:
  using Scalar = float;

  explicit PackedTile(const Tile<float>& tile) {
    constexpr float most_steps = 32766;
    constexpr float step = 65536;
    const float largest = tile.cwiseAbs().maxCoeff();
    unit_ = tile.allFinite() ? largest / (most_steps * step) : NAN;
    if (!std::isnormal(unit_)) return;
    for (int k = 0; k < tile_width; k += 2) {
      for (int row = 0; row < tile_width; ++row) {
        const auto rounded = [](float x) {
          return static_cast<std::uint32_t>(static_cast<int>(std::rint(x)));
        };
        const std::uint32_t low = rounded(tile(row, k) * (most_steps / largest)) & 0xffff;
        const std::uint32_t high =
            rounded(tile(row, k + 1) * (most_steps / largest) - static_cast<float>(low) / step);
        pairs_[k / 2][row] = high << 16 | low;
      }
    }
  }

  float unit() const { return unit_; }

  /// The result is in that unit. Odd columns hold their neighbours' bits below their own, and are rounded so.
  [[gnu::always_inline]] Eigen::Vector<float, tile_width> col(int k) const {
    using Bits [[gnu::vector_size(4 * tile_width)]] = std::uint32_t;
    using Integers [[gnu::vector_size(4 * tile_width)]] = std::int32_t;
    using Floats [[gnu::vector_size(4 * tile_width)]] = float;
    Bits bits;
    std::memcpy(&bits, pairs_[k / 2].data(), sizeof bits);
    if (k % 2 == 0) bits <<= 16;
    const Floats values = __builtin_convertvector(__builtin_convertvector(bits, Integers), Floats);
    Eigen::Vector<float, tile_width> column;
    std::memcpy(column.data(), &values, sizeof values);
    return column;
  }

 private:
  std::array<std::array<std::uint32_t, tile_width>, tile_width / 2> pairs_{};
  float unit_;
};

/// sum += tile * x, where x(k, c) may lie anywhere.
template <class Sum, class AnyTile, class Entry>
[[gnu::always_inline]] inline void add_product(Sum& sum, const AnyTile& tile, Entry x) {
  Sum even = Sum::Zero();  // two sums, so that the additions overlap
  Sum odd = Sum::Zero();
#pragma GCC unroll 4
  for (int k = 0; k < tile_width; k += 2) {
    const auto first = tile.col(k);
    const auto second = tile.col(k + 1);
#pragma GCC unroll 3
    for (int c = 0; c < Sum::ColsAtCompileTime; ++c) {
      even.col(c) += first * x(k, c);
      odd.col(c) += second * x(k + 1, c);
    }
  }
  if constexpr (std::is_same_v<AnyTile, PackedTile>) {
    sum += tile.unit() * (even + odd);
  } else {
    sum += even + odd;
  }
}

/// Gauss-Jordan by columns, several times as fast as Eigen's inverse at this size.
template <class Real>
Tile<Real> inverse_of(Tile<Real> tile) {
  Tile<Real> inverse = Tile<Real>::Identity();
  for (int k = 0; k < tile.cols(); ++k) {
    const auto scale = 1 / tile(k, k);
    tile.col(k) *= scale;
    inverse.col(k) *= scale;
    for (int other = 0; other < tile.cols(); ++other) {
      const auto share = other == k ? 0 : tile(k, other);
      tile.col(other) -= share * tile.col(k);
      inverse.col(other) -= share * inverse.col(k);
    }
  }
  return inverse;
}

}  // namespace nsverify::detail
