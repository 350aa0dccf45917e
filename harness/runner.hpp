#pragma once

#include <utility>
#include <vector>

#include "harness/job.hpp"

namespace nsverify {

/// Has an engine compute batches of runs, several at once, unless the store has them.
class Runner {
 public:
  Runner(const Engine& engine, int jobs, Progress& progress, Store store = {})
      : engine_(engine), jobs_(jobs), progress_(progress), store_(std::move(store)) {}

  const Engine& engine() const { return engine_; }

  /// Fills in each run's result. Runs with equal settings are computed once.
  void compute(const std::vector<Run*>& runs) const;

  /// `Engine::distance` of each pair; empty where that broke down.
  std::vector<Values> distances(const std::vector<std::pair<const Run*, const Run*>>& pairs) const;

  /// How many runs so far came from the store.
  int reused() const { return reused_; }

 private:
  using Results = std::map<std::string, RunResult>;  // by key

  std::string key_of(const RunSettings& settings) const;

  /// Removes the jobs that are stored or repeated. Returns the stored results.
  Results recall(std::vector<Job>& jobs) const;

  Results perform_all(const std::vector<Job>& jobs) const;

  const Engine& engine_;
  int jobs_;
  Progress& progress_;
  Store store_;
  mutable int reused_ = 0;
};

}  // namespace nsverify
