#include "fem/assembly/grad_div.hpp"

namespace nsverify::detail {
namespace {

Eigen::MatrixXd by_node_and_axis(const std::vector<Eigen::MatrixXd>& slopes) {
  const auto d = std::ssize(slopes);
  Eigen::MatrixXd all(slopes[0].rows(), d * slopes[0].cols());
  for (Eigen::Index column = 0; column < all.cols(); ++column)
    all.col(column) = slopes[column % d].col(column / d);
  return all;
}

// Multiplies each node's vector by the matrix, or by its transpose.
template <int d, bool transposed>
void turn_vectors(const Lanes* matrix, Lanes* vector, int nodes) {
  for (; nodes > 0; --nodes, vector += d) {
    std::array<Lanes, d> turned;
#pragma GCC unroll 3
    for (int i = 0; i < d; ++i) {
      const auto entry = [&](int j) -> const Lanes& { return matrix[transposed ? j * d + i : i * d + j]; };
      turned[i] = entry(0) * vector[0] + entry(1) * vector[1];
      if constexpr (d == 3) turned[i] += entry(2) * vector[2];
    }
#pragma GCC unroll 3
    for (int i = 0; i < d; ++i) vector[i] = turned[i];
  }
}

}  // namespace

GradDiv::GradDiv(const Layout& layout, const CellBatches& batches, const Moments& moments)
    : layout_(layout),
      batches_(batches),
      colouring_(batches.colouring(layout)),
      table_(by_node_and_axis(moments.slopes)),
      transposed_(by_node_and_axis(moments.slopes).transpose()) {}

template <int d>
void GradDiv::add_batches(int begin, int end, double factor, const double* u, double* y) const {
  const int nodes = layout_.cells().per_cell;
  LaneValues vectors = transposed_.room(1);
  LaneValues divergence = table_.room(1);
  for (int number = begin; number < end; ++number) {
    const CellBatch batch = batches_[number];
    const Lanes* inverse_jacobian = batches_.inverse_jacobian(batch.first_geometry);
    const Lanes weight = factor * batches_.volume(batch.first_geometry);
    gather_lanes<d>(batch, layout_, u, vectors.data());
    turn_vectors<d, false>(inverse_jacobian, vectors.data(), nodes);
    table_.multiply<1>(vectors.data(), divergence.data());
    for (Lanes& moment : std::span(divergence.data(), table_.rows())) moment *= weight;
    transposed_.multiply<1>(divergence.data(), vectors.data());
    turn_vectors<d, true>(inverse_jacobian, vectors.data(), nodes);
    scatter_lanes<d>(batch, layout_, vectors.data(), y);
  }
}

void GradDiv::operator()(double factor, const double* u, double* y) const {
  colouring_.for_stretches([&](int begin, int end) {
    batches_.dimension() == 2 ? add_batches<2>(begin, end, factor, u, y)
                              : add_batches<3>(begin, end, factor, u, y);
  });
}

}  // namespace nsverify::detail
