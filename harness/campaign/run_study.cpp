#include "harness/campaign/run_study.hpp"

#include <fmt/chrono.h>

#include <algorithm>

#include "harness/campaign/compute_ladders.hpp"
#include "harness/campaign/diagnosis.hpp"
#include "harness/campaign/further_runs.hpp"
#include "harness/campaign/more_levels.hpp"
#include "harness/judging/claim_check.hpp"
#include "harness/judging/known_outcomes.hpp"
#include "harness/judging/order_check.hpp"
#include "harness/support/machine.hpp"
#include "harness/support/stopwatch.hpp"

namespace nsverify {
namespace {

Outcome begin_outcome(const Study& study, const std::string& command) {
  return {.name = study.name,
          .title = study.title,
          .source = study.source,
          .note = study.note,
          .provenance = {.command = command,
                         .version = program_version(),
                         .commit = program_commit(),
                         .machine = describe_machine(),
                         .started = fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr)))}};
}

void check_orders(Outcome& outcome) {
  outcome.checks.clear();
  for (std::size_t i = 0; i < outcome.ladders.size(); ++i) {
    const Ladder& ladder = outcome.ladders[i];
    for (const auto& expectation : ladder.expectations) {
      outcome.checks.emplace_back(check_order(ladder, expectation)).ladder = i;
    }
  }
}

// Added levels sink differences ever deeper under a floor. That takes nothing from an earlier pass.
void keep_passes_on_differences(const std::vector<Check>& earlier, std::vector<Check>& checks) {
  for (auto& check : checks) {
    if (!check.hidden_by_floor) continue;
    const auto passed = std::ranges::find_if(earlier, [&](const Check& other) {
      return other.ladder == check.ladder && other.quantity == check.quantity &&
             other.verdict == Verdict::pass;
    });
    if (passed != earlier.end()) check = *passed;
  }
}

void add_outlooks(Outcome& outcome, const RunSource* source) {
  for (auto& check : outcome.checks) {
    const Ladder& ladder = outcome.ladders[check.ladder];
    if (check.verdict == Verdict::inconclusive && check.halvings > 0 && ladder.runs.size() > 1)
      check.outlook = outlook_of(ladder, check.halvings, source);
  }
}

// The orders of one ladder that have this verdict, and on which further runs can bear.
std::vector<Check*> to_pursue(Outcome& outcome, std::size_t index, Verdict verdict) {
  const Ladder& ladder = outcome.ladders[index];
  std::vector<Check*> checks;
  if (!ladder.all_finished() || !takes_other_sizes(ladder)) return checks;
  for (auto& check : outcome.checks) {
    const bool is_known_to_fail = verdict == Verdict::fail && check.as_foreseen();
    if (check.ladder == index && check.verdict == verdict && check.fit && !is_known_to_fail)
      checks.push_back(&check);
  }
  return checks;
}

}  // namespace

Outcome run_study(const Study& study, std::vector<Ladder> ladders, const Runner& runner,
                  const StudyOptions& options) {
  const Stopwatch clock;
  Outcome outcome = begin_outcome(study, options.command);
  outcome.provenance.libraries = runner.source().libraries();
  const auto seconds_left = [&] { return options.until_conclusive - clock.seconds(); };
  runner.remember_results();
  do {
    outcome.ladders = ladders;
    compute_ladders(outcome.ladders, runner);
    const std::vector<Check> earlier = outcome.checks;
    check_orders(outcome);
    keep_passes_on_differences(earlier, outcome.checks);
    mark_knowns(study, outcome);
    const auto unstable = diagnose(outcome, runner);
    for (std::size_t i = 0; i < ladders.size(); ++i) {
      if (unstable.contains(i)) continue;
      confirm_fails(to_pursue(outcome, i, Verdict::fail), ladders[i], outcome.ladders[i], runner);
      if (seconds_left() > 0) {
        refine_what_limits(to_pursue(outcome, i, Verdict::inconclusive), ladders[i], outcome.ladders[i],
                           runner, seconds_left());
      }
    }
    add_outlooks(outcome, &runner.source());
  } while (options.until_conclusive > 0 && add_levels(ladders, outcome, runner, seconds_left()));
  check_claims(study, outcome);
  if (options.baseline) options.baseline->check(outcome);
  outcome.provenance.seconds = clock.seconds();
  outcome.provenance.reused_runs = runner.reused();
  return outcome;
}

Outcome judge_ladders(const Study& study, std::vector<Ladder> ladders, const StudyOptions& options) {
  Outcome outcome = begin_outcome(study, options.command);
  outcome.ladders = std::move(ladders);
  check_orders(outcome);
  add_outlooks(outcome, nullptr);
  if (options.baseline) options.baseline->check(outcome);
  return outcome;
}

Outcome judge_ladder(const Study& study, Ladder ladder, const std::string& command) {
  return judge_ladders(study, {std::move(ladder)}, {command});
}

}  // namespace nsverify
