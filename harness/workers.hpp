#pragma once

#include <functional>
#include <string>
#include <vector>

#include "harness/engine.hpp"
#include "harness/run.hpp"

namespace nsverify {

struct Job {
  std::string label;
  Cost cost;
  std::function<RunResult(const StepListener&)> compute;
};

/// Told how the jobs get on. The default does nothing.
class Progress {
 public:
  virtual ~Progress() = default;
  virtual void added(const Job& /*job*/) {}
  virtual void advanced(const Job& /*job*/, double /*share*/, int /*step*/) {}
  virtual void finished(const Job& /*job*/, const RunResult& /*result*/) {}
};

/// Computes each job in a process of its own: up to `at_once` together, the longest first, within the
/// memory at hand. A job that throws or crashes has a breakdown as its result, and the others go on.
std::vector<RunResult> run_jobs(const std::vector<Job>& jobs, int at_once, Progress& progress);

}  // namespace nsverify
