#include "harness/running/runner.hpp"

#include <set>

#include "harness/model/levels.hpp"
#include "harness/model/serialise.hpp"
#include "harness/running/workers.hpp"
#include "harness/support/machine.hpp"

namespace nsverify {

std::string Runner::label_of(const RunSettings& settings) const {
  return source_.label(settings.setup) + ", " + level_name(settings);
}

std::string Runner::key_of(const RunSettings& settings) const {
  RunSettings deciding = settings;
  deciding.chosen_steps = 0;
  deciding.setup.problem = deciding.setup.problem_source = source_.identity(settings);
  return settings_to_json(deciding);
}

Runner::Results Runner::complete(std::vector<Job> jobs, bool are_runs) const {
  Results results;
  std::size_t stored = 0;
  std::set<std::string> seen;
  std::erase_if(jobs, [&](const Job& job) {
    if (!seen.insert(job.key).second) return true;
    if (remembered_ && remembered_->contains(job.key)) {
      results[job.key] = remembered_->at(job.key);
    } else if (const auto bytes = store_.load(Store::Kind::result, job.key)) {
      results[job.key] = result_from_bytes(*bytes);
      ++stored;
    }
    return results.contains(job.key);
  });
  if (are_runs && stored > 0) {
    reused_ += static_cast<int>(stored);
    progress_.found_stored(stored, stored + jobs.size());
  }
  results.merge(perform_all(jobs));
  if (remembered_) remembered_->insert(results.begin(), results.end());
  return results;
}

Runner::Results Runner::perform_all(const std::vector<Job>& jobs) const {
  for (const auto& job : jobs) job.prepare();
  for (const auto& job : jobs) progress_.added(job);
  Results results;
  if (source_.can_fork()) {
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
  for (Run* run : runs) {
    run->settings.chosen_steps = 0;
    jobs.push_back({label_of(run->settings), key_of(run->settings), source_.cost(run->settings),
                    [this, run](const RunHooks& hooks) { return source_.run(run->settings, hooks); },
                    [this, run] { source_.load_libraries(run->settings); },
                    [this] { source_.start_process(); }});
  }
  const Results results = complete(std::move(jobs), true);
  for (Run* run : runs) {
    const RunResult& result = run->result = results.at(key_of(run->settings));
    if (!result.mistake.empty()) refuse("{}", result.mistake);
    if (result.finished() && result.series.contains("step_size"))
      run->settings.chosen_steps = static_cast<int>(result.series.at("step_size").steps.size());
  }
}

std::vector<RunResult> Runner::probe(const std::vector<std::pair<Case, Probe>>& probes) const {
  // Each takes about a second. The longest start first.
  constexpr Cost usual{.bytes = 3e8, .work = 2e7};
  constexpr Cost long_one{.bytes = 3e8, .work = 4e7};
  std::vector<Job> jobs;
  jobs.reserve(probes.size());
  for (const auto& one : probes) {
    const RunSettings settings{one.first};
    jobs.push_back({fmt::format("{}, audit of the {}", one.first.scheme, name_of(one.second)),
                    fmt::format("{} probe {}", key_of(settings), name_of(one.second)),
                    one.second == Probe::terms || one.second == Probe::in_3d ? long_one : usual,
                    [this, one](const RunHooks&) { return source_.probe(one.first, one.second); },
                    [this, settings] { source_.load_libraries(settings); },
                    [this] { source_.start_process(); }});
  }
  const Results results = complete(jobs, true);
  std::vector<RunResult> in_order;
  in_order.reserve(jobs.size());
  for (const Job& job : jobs) in_order.push_back(results.at(job.key));
  return in_order;
}

std::vector<Values> Runner::distances(const std::vector<std::pair<const Run*, const Run*>>& pairs) const {
  std::vector<Job> jobs;
  Strings keys;
  for (const auto& pair : pairs) {
    Cost cost = source_.cost(pair.second->settings);
    for (double* part : {&cost.work, &cost.usual_seconds}) *part /= std::max(pair.second->settings.steps, 1);
    keys.push_back(key_of(pair.first->settings) + " against " + key_of(pair.second->settings));
    jobs.push_back(
        {label_of(pair.first->settings) + ", against " +
             (pair.first->settings.setup == pair.second->settings.setup ? "the next level" : "its reference"),
         keys.back(), cost,
         [this, pair](const RunHooks&) {
           try {
             return RunResult{.values = source_.distance(*pair.first, *pair.second)};
           } catch (const InputError& error) {
             return RunResult{.mistake = error.what()};
           }
         },
         [this, pair] { source_.load_libraries(pair.second->settings); },
         [this] { source_.start_process(); }});
  }
  const Results results = complete(std::move(jobs), false);
  std::vector<Values> distances;
  for (const auto& key : keys) {
    if (!results.at(key).mistake.empty()) refuse("{}", results.at(key).mistake);
    Values& values = distances.emplace_back(results.at(key).values);
    std::erase_if(values, [](const auto& entry) { return is_cost(entry.first); });
  }
  return distances;
}

}  // namespace nsverify
