// Computes one run, with its progress and checkpoints.
#pragma once

#include <functional>
#include <string>

#include "harness/model/engine.hpp"
#include "harness/running/store.hpp"

namespace nsverify {

/// Something to compute.
struct Job {
  std::string label;
  std::string key;  ///< in the store: all that decides the result
  Cost cost;
  std::function<RunResult(const RunHooks&)> compute;
  std::function<void()> prepare = [] {};  ///< called before any process is forked for it
  std::function<void()> start = [] {};    ///< called first in its worker, as `RunSource::start_process`
};

/// Told how the jobs get on. The default does nothing.
class Progress {
 public:
  virtual ~Progress() = default;
  virtual void found_stored(std::size_t /*stored*/, std::size_t /*runs*/) {}
  virtual void added(const Job& /*job*/) {}
  virtual void resumed(const Job& /*job*/, int /*step*/) {}
  /// `share` is of the work that was left when the job started or resumed.
  virtual void advanced(const Job& /*job*/, double /*share*/, int /*step*/) {}
  virtual void finished(const Job& /*job*/, const RunResult& /*result*/) {}
};

/// Computes a job in this process, from its checkpoint if it has one, and stores the result. If it throws,
/// the result is a breakdown, and is not stored.
RunResult perform(const Job& job, const Store& store, Progress& progress);

}  // namespace nsverify
