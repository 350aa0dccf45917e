#include "fem/assembly/chain_rule.hpp"

#include <Eigen/Cholesky>

namespace nsverify::detail {
namespace {

// The coefficients have a row for each cell, and a column for each shape function.
Eigen::ArrayXd at_points(const Eigen::MatrixXd& coefficients, const Eigen::MatrixXd& table) {
  return (coefficients * table.transpose()).reshaped();
}

// The coefficients of each coordinate in the basis. Its nodes' places would not do, since periodicity joins
// nodes of opposite sides.
std::vector<Eigen::MatrixXd> mapping_in(const Basis& geometry, const CellBlock& block) {
  const Eigen::MatrixXd& values = geometry.table(-1);
  const Eigen::MatrixXd fit = (values.transpose() * values).llt().solve(values.transpose());
  std::vector<Eigen::MatrixXd> coordinates;
  for (int axis = 0; axis < block.dimension(); ++axis) {
    const Eigen::MatrixXd places = block.points.col(axis).reshaped(block.size, values.rows());
    coordinates.emplace_back((places.colwise() - places.col(0)) * fit.transpose());
  }
  return coordinates;
}

}  // namespace

// With G the inverse Jacobian, u_ij is the sum of G_ai G_bj u_ab, minus u_k times the same sum for the
// coordinate x_k.
ChainRule::ChainRule(const CellBlock& block, int derivatives, const Basis& geometry) : terms_{{{-1, {}}}} {
  const int d = block.dimension();
  const auto inverse = [&](int a, int axis) {
    return block.inverse_jacobians.col(a * d + axis).head(block.affine ? block.size : block.weights.size());
  };
  for (int axis = 0; axis < d; ++axis) {
    std::vector<Term>& terms = terms_.emplace_back();
    for (int a = 0; a < d; ++a) terms.push_back({a, inverse(a, axis)});
  }
  if (derivatives < 2) return;
  const auto mapping = block.affine ? std::vector<Eigen::MatrixXd>{} : mapping_in(geometry, block);
  for (int ij = 0; ij < d * d; ++ij) {
    std::vector<Term>& terms = terms_.emplace_back();
    for (int ab = 0; ab < d * d; ++ab)
      terms.push_back({d + ab, inverse(ab / d, ij / d) * inverse(ab % d, ij % d)});
    if (block.affine) continue;
    for (int a = 0; a < d; ++a) terms.push_back({a, Eigen::ArrayXd::Zero(block.weights.size())});
    for (int k = 0; k < d; ++k) {
      for (int ab = 0; ab < d * d; ++ab) {
        const Eigen::ArrayXd bend =
            terms[ab].factor * at_points(mapping[k], geometry.tables_on(block, true)[1 + d + ab]);
        for (int a = 0; a < d; ++a) terms[d * d + a].factor -= inverse(a, k) * bend;
      }
    }
  }
}

PointValues hessians_of(const Basis& basis, const CellBlock& block, const Numbers& coefficients,
                        int components, const Basis& geometry) {
  const int d = block.dimension();
  const ChainRule chain(block, 2, geometry);
  const Basis::ShapeTables& tables = basis.tables_on(block, true);
  PointValues hessians = PointValues::Zero(block.weights.size(), components * d * d);
  for (int c = 0; c < components; ++c) {
    const Eigen::MatrixXd values = basis.cell_values(block, coefficients, c, components);
    std::vector<Eigen::ArrayXd> on_reference;
    for (const Eigen::MatrixXd& table : tables) on_reference.push_back(at_points(values, table));
    for (int ij = 0; ij < d * d; ++ij) {
      for (const auto& [reference, factor] : chain.terms_of(d + ij))
        hessians.col(c * d * d + ij) +=
            factor.replicate(hessians.rows() / factor.size(), 1) * on_reference[1 + reference];
    }
  }
  return hessians;
}

}  // namespace nsverify::detail
