#include "fem/assembly/tensor_basis.hpp"

#include <cmath>
#include <numeric>

namespace nsverify::detail {
namespace {

constexpr int most_points_per_axis = 13;

// to(o, j, i) = sum over k of table(j, k) from(o, k, i), or that is added. `row_count` may be a constant.
template <bool adds, int count, class Rows>
void contract(const double* table, Rows row_count, const Lanes* from, Lanes* to, Eigen::Index inner,
              Eigen::Index outer) {
  const Eigen::Index rows = row_count;
  for (Eigen::Index o = 0; o < outer; ++o, from += count * inner, to += rows * inner) {
    for (Eigen::Index i = 0; i < inner; ++i) {
      std::array<Lanes, count> line;
#pragma GCC unroll 13
      for (int k = 0; k < count; ++k) line[k] = from[k * inner + i];
#pragma GCC unroll 7
      for (Eigen::Index j = 0; j < rows; ++j) {
        Lanes sum = table[j * count] * line[0];
        if constexpr (adds) sum += to[j * inner + i];
#pragma GCC unroll 13
        for (int k = 1; k < count; ++k) sum += table[j * count + k] * line[k];
        to[j * inner + i] = sum;
      }
    }
  }
}

// The short loops of degrees 3 and 4 are unrolled whole.
template <bool adds, class Table>
void apply_along_axis(const Table& table, const LaneValues& from, LaneValues& to, Eigen::Index inner,
                      Eigen::Index outer) {
  with_constant<most_points_per_axis>(static_cast<int>(table.cols()), [&](auto count) {
    const auto with_rows = [&](auto rows) {
      contract<adds, decltype(count)::value>(table.data(), rows, from.data(), to.data(), inner, outer);
    };
    if constexpr (count() >= 3 && count() <= 7) {
      if (table.rows() == 3) return with_rows(std::integral_constant<int, 3>());
      if (table.rows() == 4) return with_rows(std::integral_constant<int, 4>());
      if (table.rows() == 5) return with_rows(std::integral_constant<int, 5>());
      if (table.rows() == 7) return with_rows(std::integral_constant<int, 7>());
    }
    with_rows(table.rows());
  });
}

// It differentiates the polynomial through the points, by the barycentric formula.
Eigen::MatrixXd differentiation_matrix(const Eigen::ArrayXd& points) {
  Eigen::ArrayXXd gaps = points.replicate(1, points.size()).rowwise() - points.transpose();
  gaps.matrix().diagonal().setOnes();
  const Eigen::ArrayXd products = gaps.rowwise().prod();
  Eigen::MatrixXd matrix = (products.matrix() * products.inverse().matrix().transpose()).array() / gaps;
  matrix.diagonal() -= matrix.rowwise().sum().eval();
  return matrix;
}

}  // namespace

TensorBasis::TensorBasis(const Layout& layout, const QuadratureRule& rule)
    : layout_(layout), in_rows_(layout.cells().per_cell) {
  const Shapes& shapes = *layout.nodes().shapes;
  std::iota(in_rows_.begin(), in_rows_.end(), 0);
  std::ranges::sort(in_rows_, {}, [&](int node) {
    const auto along = [&](int axis) { return std::lround(1e6 * shapes.nodes()[node][axis]); };
    return std::array{along(2), along(1), along(0)};
  });
  Eigen::ArrayXd points(std::lround(std::cbrt(rule.points.size())));
  values_.resize(points.size(), shapes.element().degree + 1);
  for (int q = 0; q < points.size(); ++q) {
    points(q) = rule.points[q][0];
    const Numbers on_first_edge = shapes.at({points(q), 0, 0}, -1);
    for (int i = 0; i < values_.cols(); ++i) values_(q, i) = on_first_edge[in_rows_[i]];
  }
  slopes_ = differentiation_matrix(points);
  values_transposed_ = values_.transpose();
  slopes_transposed_ = slopes_.transpose();
}

void TensorBasis::evaluate(const CellBatch& batch, const double* x, int component, int components,
                           bool slopes, Scratch& at) const {
  const Eigen::Index q = values_.rows();
  const Eigen::Index n = values_.cols();
  auto& [first, second] = at.spare;
  const auto nodes = nodes_of(batch, layout_);
  for (Lanes* value = first.data(); const int node : in_rows_) {
    const auto in = [&](int lane) { return x[nodes[lane][node] * components + component]; };
    *value++ = Lanes(in(0), in(1), in(2), in(3));
  }
  apply_along_axis<false>(values_, first, second, 1, n * n);
  apply_along_axis<false>(values_, second, first, q, n);
  apply_along_axis<false>(values_, first, at.values, q * q, 1);
  for (Eigen::Index axis = 0, inner = 1; slopes && axis < 3; ++axis, inner *= q)
    apply_along_axis<false>(slopes_, at.values, at.slopes[axis], inner, q * q / inner);
}

void TensorBasis::test(const CellBatch& batch, double* y, int component, int components, bool slopes,
                       Scratch& at) const {
  const Eigen::Index q = values_.rows();
  const Eigen::Index n = values_.cols();
  auto& [first, second] = at.spare;
  for (Eigen::Index axis = 0, inner = 1; slopes && axis < 3; ++axis, inner *= q)
    apply_along_axis<true>(slopes_transposed_, at.slopes[axis], at.values, inner, q * q / inner);
  apply_along_axis<false>(values_transposed_, at.values, first, q * q, 1);
  apply_along_axis<false>(values_transposed_, first, second, q, n);
  apply_along_axis<false>(values_transposed_, second, first, 1, n * n);
  const int owned = layout_.owned();
  for (int lane = 0; lane < batch.size; ++lane) {
    const auto nodes = layout_.cells().of(batch.first + lane);
    for (int i = 0; i < std::ssize(in_rows_); ++i) {
      if (const int node = nodes[in_rows_[i]]; node < owned)
        y[node * components + component] += first[i](lane);
    }
  }
}

}  // namespace nsverify::detail
