#include "fem/measures/rotation.hpp"

#include <Eigen/QR>
#include <cmath>

#include "fem/assembly/tables.hpp"

namespace nsverify {
namespace {

using detail::PointValues;

// `field` has the columns of `Basis::evaluate`.
Eigen::Array3d rotation_sums(const PointValues& field, const Eigen::ArrayXd& weights, int d) {
  Eigen::Array3d sums = Eigen::Array3d::Zero();
  const auto slope = [&](int component, int axis) { return field.col(d + component * d + axis); };
  for (int c = d == 2 ? 2 : 0; c < 3; ++c) {
    const Eigen::ArrayXd curl = slope((c + 2) % 3, (c + 1) % 3) - slope((c + 1) % 3, (c + 2) % 3);
    sums[0] += (weights * curl.square()).sum() / 2;
    if (d == 3) sums[1] += (weights * curl * field.col(c)).sum();
  }
  Eigen::ArrayXd divergence = slope(0, 0) + slope(1, 1);
  if (d == 3) divergence += slope(2, 2);
  sums[2] += (weights * divergence.square()).sum();
  return sums;
}

}  // namespace

// The shape functions' moments against an orthonormal basis of their derivatives. On affine cells these few
// serve as quadrature points, exactly, in any product that has a derivative as a factor.
struct RotationMeter::Moments {
  Moments(const detail::Basis& basis, int d) {
    const auto nodes = basis.table(-1).cols();
    Eigen::MatrixXd weighted(basis.table(-1).rows(), (1 + d) * nodes);
    for (int a = -1; a < d; ++a)
      weighted.middleCols((1 + a) * nodes, nodes) =
          basis.reference_weights().cwiseSqrt().asDiagonal() * basis.table(a);
    Eigen::ColPivHouseholderQR<Eigen::MatrixXd> derivatives;
    derivatives.setThreshold(1e-10).compute(weighted.rightCols(d * nodes));
    const Eigen::MatrixXd all = derivatives.householderQ().transpose() * weighted;
    for (int a = -1; a < d; ++a)
      tables.emplace_back(all.block(0, (1 + a) * nodes, derivatives.rank(), nodes));
  }

  std::vector<Eigen::MatrixXd> tables;
};

RotationMeter::RotationMeter(const Space& space)
    : space_(space), moments_(std::make_shared<Moments>(space.tables().velocity, space.dimension())) {}

Rotation RotationMeter::operator()(const Velocity& u) const {
  const detail::Tables& tables = space_.tables();
  const int d = tables.dimension;
  auto sums =
      detail::sum_over_own<Eigen::Array3d>(tables.blocks, {0, 0, 0}, [&](const detail::CellBlock& block) {
        if (!block.affine)
          return rotation_sums(tables.velocity.evaluate(block, u.values, d, true), block.weights, d);
        return rotation_sums(tables.velocity.evaluate(block, moments_->tables, u.values, d, true),
                             block.volumes.replicate(moments_->tables[0].rows(), 1), d);
      });
  detail::sum_over(tables.ranks, std::span(sums.data(), sums.size()));
  return {sums[0], sums[1], std::sqrt(sums[2])};
}

}  // namespace nsverify
