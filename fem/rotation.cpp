#include "fem/rotation.hpp"

#include <array>
#include <cmath>

#include "fem/detail/tables.hpp"

namespace nsverify {

Rotation rotation_of(const Space& space, const Velocity& u) {
  const detail::Tables& tables = space.tables();
  const int d = tables.dimension;
  std::array<double, 3> sums{};
  for (const auto& block : tables.blocks) {
    if (!block.owned) break;
    const detail::PointValues field = tables.velocity.evaluate(block, u.values, d, true);
    const auto slope = [&](int component, int axis) { return field.col(d + component * d + axis); };
    for (int c = d == 2 ? 2 : 0; c < 3; ++c) {
      const Eigen::ArrayXd curl = slope((c + 2) % 3, (c + 1) % 3) - slope((c + 1) % 3, (c + 2) % 3);
      sums[0] += (block.weights * curl.square()).sum() / 2;
      if (d == 3) sums[1] += (block.weights * curl * field.col(c)).sum();
    }
    Eigen::ArrayXd divergence = slope(0, 0) + slope(1, 1);
    if (d == 3) divergence += slope(2, 2);
    sums[2] += (block.weights * divergence.square()).sum();
  }
  detail::sum_over(tables.partition.ranks, sums);
  return {sums[0], sums[1], std::sqrt(sums[2])};
}

}  // namespace nsverify
