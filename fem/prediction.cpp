#include "fem/prediction.hpp"

#include <Eigen/QR>

#include "fem/assembly/tables.hpp"

namespace nsverify {
namespace {

constexpr int sample_count = 400;

// It takes the same entries from each flow, spread over the mesh.
Eigen::MatrixXd sample_entries(const Space& space, const std::vector<const Flow*>& flows) {
  const detail::Layout& layout = space.tables().velocity.layout();
  const auto d = std::ssize(flows.front()->velocity.values) / std::max(layout.local(), 1);
  Eigen::MatrixXd samples = Eigen::MatrixXd::Zero(sample_count, std::ssize(flows));
  for (int row = 0; row < sample_count; ++row) {
    const int node =
        layout.owned_node(static_cast<int>(static_cast<long>(row) * layout.total() / sample_count));
    if (node < 0) continue;
    for (int k = 0; k < samples.cols(); ++k) samples(row, k) = flows[k]->velocity.values[node * d + row % d];
  }
  detail::sum_over(layout.ranks(), std::span(samples.data(), samples.size()));
  return samples;
}

}  // namespace

Flow predict(const Space& space, const std::vector<const Flow*>& flows) {
  std::vector<const Pressure*> pressures;
  pressures.reserve(flows.size());
  for (const Flow* flow : flows) pressures.push_back(&flow->pressure);
  return predict(space, flows, pressures);
}

Flow predict(const Space& space, const std::vector<const Flow*>& flows,
             const std::vector<const Pressure*>& pressures) {
  const auto newest = [&] { return Flow{flows.front()->velocity, *pressures.front()}; };
  const auto terms = std::ssize(flows) - 1;
  if (terms < 2) return newest();
  const Eigen::MatrixXd samples = sample_entries(space, flows);
  const Eigen::VectorXd change = samples.col(0) - samples.col(1);
  Eigen::ColPivHouseholderQR<Eigen::MatrixXd> fit;
  fit.setThreshold(1e-14).compute(samples.rightCols(terms));
  Eigen::VectorXd weights = fit.solve(change);
  // Steps too long to be predicted start from the last flow.
  if (!((samples.rightCols(terms) * weights - change).norm() < 0.3 * change.norm())) return newest();
  weights(0) += 1;
  Combination velocities;
  Combination of_pressures;
  for (int k = 0; k < terms; ++k) {
    require_size(flows[k]->velocity.values.size(), flows.front()->velocity.values.size());
    require_size(pressures[k]->values.size(), pressures.front()->values.size());
    velocities.emplace_back(weights(k), &flows[k]->velocity.values);
    of_pressures.emplace_back(weights(k), &pressures[k]->values);
  }
  return {Velocity(sum_of(velocities)), Pressure(sum_of(of_pressures))};
}

}  // namespace nsverify
