#include "schemes/audit/recurrence.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/QR>

namespace nsverify {

double spectral_radius(const std::vector<std::complex<double>>& sequence) {
  // A longer recurrence would fit the noise, with roots that mean nothing.
  constexpr double noise = 1e-5;
  const Eigen::Map<const Eigen::VectorXcd> values(sequence.data(), std::ssize(sequence));
  Eigen::MatrixXcd companion;
  for (Eigen::Index order = 1; 2 * order < values.size(); ++order) {
    const Eigen::Index rows = values.size() - order;
    Eigen::MatrixXcd hankel(rows, order);
    for (Eigen::Index column = 0; column < order; ++column) hankel.col(column) = values.segment(column, rows);
    const Eigen::VectorXcd weights = hankel.householderQr().solve(values.tail(rows));
    companion = Eigen::MatrixXcd::Zero(order, order);
    companion.topRightCorner(order - 1, order - 1).setIdentity();
    companion.row(order - 1) = weights.transpose();
    if ((hankel * weights - values.tail(rows)).norm() <= noise * values.norm()) break;
  }
  return companion.eigenvalues().cwiseAbs().maxCoeff();
}

}  // namespace nsverify
