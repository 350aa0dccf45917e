#include "harness/runner.hpp"

#include <set>

#include "harness/machine.hpp"
#include "harness/order_check.hpp"
#include "harness/serialise.hpp"
#include "harness/workers.hpp"

namespace nsverify {
namespace {

std::string label_of(const RunSettings& settings) {
  const Case& setup = settings.setup;
  return fmt::format("{}{}, nu = {:g}, {}", setup.scheme, setup.solver == "auto" ? "" : ", " + setup.solver,
                     setup.viscosity, level_name(settings));
}

}  // namespace

std::string Runner::key_of(const RunSettings& settings) const {
  RunSettings deciding = settings;
  deciding.setup.problem = deciding.setup.problem_source = engine_.identity(settings.setup);
  return settings_to_json(deciding);
}

Runner::Results Runner::recall(std::vector<Job>& jobs) const {
  Results stored;
  std::set<std::string> seen;
  std::erase_if(jobs, [&](const Job& job) {
    if (!seen.insert(job.key).second) return true;
    const auto bytes = store_.load(Store::Kind::result, job.key);
    if (bytes) stored[job.key] = result_from_bytes(*bytes);
    return bytes.has_value();
  });
  return stored;
}

Runner::Results Runner::perform_all(const std::vector<Job>& jobs) const {
  for (const auto& job : jobs) progress_.added(job);
  Results results;
  if (engine_.can_fork()) {
    auto computed = run_jobs(jobs, jobs_, available_memory(), store_, progress_);
    for (std::size_t i = 0; i < jobs.size(); ++i) results[jobs[i].key] = std::move(computed[i]);
  } else {
    for (const auto& job : jobs) progress_.finished(job, results[job.key] = perform(job, store_, progress_));
  }
  return results;
}

void Runner::compute(const std::vector<Run*>& runs) const {
  std::vector<Job> jobs;
  jobs.reserve(runs.size());
  for (const Run* run : runs) {
    jobs.push_back({label_of(run->settings), key_of(run->settings), engine_.cost(run->settings),
                    [this, run](const RunHooks& hooks) { return engine_.run(run->settings, hooks); }});
  }
  Results results = recall(jobs);
  reused_ += static_cast<int>(results.size());
  if (!results.empty()) progress_.found_stored(results.size(), results.size() + jobs.size());
  results.merge(perform_all(jobs));
  for (Run* run : runs) run->result = results.at(key_of(run->settings));
}

std::vector<Values> Runner::distances(const std::vector<std::pair<const Run*, const Run*>>& pairs) const {
  std::vector<Job> jobs;
  Strings keys;
  for (const auto& pair : pairs) {
    Cost cost = engine_.cost(pair.second->settings);
    cost.work /= pair.second->settings.steps;
    keys.push_back(key_of(pair.first->settings) + " against " + key_of(pair.second->settings));
    jobs.push_back(
        {label_of(pair.first->settings) + ", against " +
             (pair.first->settings.setup == pair.second->settings.setup ? "the next level" : "its reference"),
         keys.back(), cost, [this, pair](const RunHooks&) {
           return RunResult{.values = engine_.distance(*pair.first, *pair.second)};
         }});
  }
  Results results = recall(jobs);
  results.merge(perform_all(jobs));
  std::vector<Values> distances;
  for (const auto& key : keys) {
    Values& values = distances.emplace_back(results.at(key).values);
    values.erase("seconds");
    values.erase("peak_memory");
  }
  return distances;
}

}  // namespace nsverify
