#include "harness/campaign/stability_search.hpp"

#include <algorithm>
#include <cmath>

#include "harness/model/outcome.hpp"
#include "harness/planning/extra_runs.hpp"

namespace nsverify {
namespace {

constexpr double precision = 1.05;
constexpr int max_refinement = 1024;

struct Search {
  Run* best;
  int unstable_steps;  // the most that broke down, or 0
  Run trial{};

  // The number of steps to try next, or 0.
  int next() const {
    const int steps = best->settings.steps;
    if (best->result.cause == BreakdownCause::machine) return 0;
    if (!best->result.finished())
      return unstable_steps < 1L * max_refinement * steps ? 2 * unstable_steps : 0;
    if (unstable_steps == 0 || steps == unstable_steps + 1 || steps <= precision * unstable_steps) return 0;
    return std::clamp(static_cast<int>(std::sqrt(1.0 * steps * unstable_steps)), unstable_steps + 1,
                      steps - 1);
  }
};

}  // namespace

void search_stable_steps(const std::vector<Run*>& runs, const Runner& runner) {
  std::vector<Search> searches;
  searches.reserve(runs.size());
  for (Run* run : runs)
    searches.push_back({run, verdict_on_ending(run->result) == Verdict::fail ? run->settings.steps : 0});
  while (true) {
    std::vector<Search*> active;
    std::vector<Run*> trials;
    for (auto& search : searches) {
      search.trial = {search.best->settings};
      search.trial.settings.steps = search.next();
      if (search.trial.settings.steps == 0 || !is_feasible(search.trial.settings, runner.source())) continue;
      active.push_back(&search);
      trials.push_back(&search.trial);
    }
    if (active.empty()) break;
    runner.compute(trials);
    for (Search* search : active) {
      // A trial that the machine stopped shows no instability, and ends the search without a result.
      if (verdict_on_ending(search->trial.result) != Verdict::fail) {
        *search->best = search->trial;
      } else {
        search->unstable_steps = search->trial.settings.steps;
      }
    }
  }
  for (const auto& search : searches) {
    auto& [settings, result] = *search.best;
    if (result.finished()) result.values["stable_dt"] = settings.dt();
    if (search.unstable_steps > 0) result.values["unstable_dt"] = settings.end_time / search.unstable_steps;
  }
}

}  // namespace nsverify
