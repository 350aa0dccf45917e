#include "schemes/loop/snapshots.hpp"

namespace nsverify {

Pressure absolute_pressure(Pressure gauge, double ambient) {
  for (double& value : gauge.values) value += ambient;
  return gauge;
}

SnapshotTaker::SnapshotTaker(const Space& space, const Problem& problem, const RunSettings& settings)
    : space_(space), settings_(settings), ambient_pressure_(problem.ambient_pressure) {
  if (!settings.picture_times.empty()) camera_.emplace(space, problem.box);
}

void SnapshotTaker::take(const State& state, double until, RunResult& result) const {
  const auto is_due = [&](const std::vector<double>& times, const auto& taken) {
    return taken.size() < times.size() && times[taken.size()] <= until;
  };
  while (is_due(settings_.picture_times, result.snapshots)) {
    result.snapshots.push_back({state.time, camera_->pictures_of(state.flow.velocity)});
    for (const auto& [name, function] : state.fields)
      result.snapshots.back().pictures[name] = camera_->picture_of(function);
  }
  while (is_due(settings_.vtu_times, result.vtu_files)) {
    const Flow flow{state.flow.velocity, absolute_pressure(state.flow.pressure, ambient_pressure_)};
    result.vtu_files.emplace_back(state.time, vtu_text(space_, flow, state.fields));
  }
}

}  // namespace nsverify
