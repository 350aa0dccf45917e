// Computes several runs at once, in child processes.
#pragma once

#include <vector>

#include "harness/running/job.hpp"

namespace nsverify {

/// Performs each job in a process of its own: up to `at_once` together, the longest first, within `bytes` of
/// memory. When fewer are left, they share those cores. A job that crashes has a breakdown as its result, and
/// the others go on.
std::vector<RunResult> run_jobs(const std::vector<Job>& jobs, int at_once, double bytes, const Store& store,
                                Progress& progress);

}  // namespace nsverify
