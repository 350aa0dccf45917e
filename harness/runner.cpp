#include "harness/runner.hpp"

#include <algorithm>

#include "harness/order_check.hpp"

namespace nsverify {
namespace {

std::string label_of(const RunSettings& settings) {
  const Case& setup = settings.setup;
  return fmt::format("{}{}, nu = {:g}, {}", setup.scheme, setup.solver == "auto" ? "" : ", " + setup.solver,
                     setup.viscosity, level_name(settings));
}

}  // namespace

void Runner::compute(const std::vector<Run*>& runs) const {
  std::vector<RunSettings> distinct;
  std::vector<std::size_t> job_of_run;
  std::vector<Job> jobs;
  for (const Run* run : runs) {
    const RunSettings& settings = run->settings;
    job_of_run.push_back(std::find(distinct.begin(), distinct.end(), settings) - distinct.begin());
    if (job_of_run.back() < distinct.size()) continue;
    distinct.push_back(settings);
    jobs.push_back(
        {label_of(settings), engine_.cost(settings),
         [this, &settings](const StepListener& listener) { return engine_.run(settings, listener); }});
  }
  const auto results = run_jobs(jobs, jobs_, progress_);
  for (std::size_t i = 0; i < runs.size(); ++i) runs[i]->result = results[job_of_run[i]];
}

std::vector<Values> Runner::distances(const std::vector<std::pair<const Run*, const Run*>>& pairs) const {
  std::vector<Job> jobs;
  for (const auto& pair : pairs) {
    Cost cost = engine_.cost(pair.second->settings);
    cost.work /= pair.second->settings.steps;
    jobs.push_back({label_of(pair.first->settings) + ", against the next level", cost,
                    [this, pair](const StepListener&) {
                      return RunResult{.values = engine_.distance(*pair.first, *pair.second)};
                    }});
  }
  std::vector<Values> distances;
  for (auto& result : run_jobs(jobs, jobs_, progress_)) {
    result.values.erase("seconds");
    result.values.erase("peak_memory");
    distances.push_back(std::move(result.values));
  }
  return distances;
}

}  // namespace nsverify
