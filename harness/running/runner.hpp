// Gets the results of runs, from the store or by computing them.
#pragma once

#include <utility>
#include <vector>

#include "harness/running/job.hpp"

namespace nsverify {

/// Has a source compute batches of runs, several at once, unless the store has them.
class Runner {
 public:
  Runner(const RunSource& source, int jobs, Progress& progress, Store store = {})
      : source_(source), jobs_(jobs), progress_(progress), store_(std::move(store)) {}

  const RunSource& source() const { return source_; }

  int jobs() const { return jobs_; }

  /// From now on it computes no run twice, whatever the store does.
  void remember_results() const { remembered_.emplace(); }

  /// Fills in each run's result. Runs with equal settings are computed once.
  void compute(const std::vector<Run*>& runs) const;

  /// `RunSource::distance` of each pair; empty where that broke down.
  std::vector<Values> distances(const std::vector<std::pair<const Run*, const Run*>>& pairs) const;

  /// `RunSource::probe` of each.
  std::vector<RunResult> probe(const std::vector<std::pair<Case, Probe>>& probes) const;

  /// How many runs so far came from the store.
  int reused() const { return reused_; }

 private:
  using Results = std::map<std::string, RunResult>;  // by key

  std::string label_of(const RunSettings& settings) const;
  std::string key_of(const RunSettings& settings) const;

  /// The result of each job, from memory, the store or computing.
  Results complete(std::vector<Job> jobs, bool are_runs) const;

  Results perform_all(const std::vector<Job>& jobs) const;

  const RunSource& source_;
  int jobs_;
  Progress& progress_;
  Store store_;
  mutable int reused_ = 0;
  mutable std::optional<Results> remembered_;
};

}  // namespace nsverify
