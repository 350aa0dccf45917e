#pragma once

#include <utility>
#include <vector>

#include "harness/engine.hpp"
#include "harness/workers.hpp"

namespace nsverify {

/// Has an engine compute batches of runs, several at once.
class Runner {
 public:
  Runner(const Engine& engine, int jobs, Progress& progress)
      : engine_(engine), jobs_(jobs), progress_(progress) {}

  const Engine& engine() const { return engine_; }

  /// Fills in each run's result. Runs with equal settings are computed once.
  void compute(const std::vector<Run*>& runs) const;

  /// `Engine::distance` of each pair; empty where that broke down.
  std::vector<Values> distances(const std::vector<std::pair<const Run*, const Run*>>& pairs) const;

 private:
  const Engine& engine_;
  int jobs_;
  Progress& progress_;
};

}  // namespace nsverify
