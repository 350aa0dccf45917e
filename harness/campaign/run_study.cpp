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

void note_earlier_passes(const std::vector<Check>& earlier, std::vector<OrderInquiry>& inquiries) {
  for (auto& inquiry : inquiries) {
    const auto passed = std::ranges::find_if(earlier, [&](const Check& other) {
      return other.ladder == inquiry.check.ladder && other.quantity == inquiry.check.quantity &&
             other.verdict == Verdict::pass;
    });
    if (passed == earlier.end()) continue;
    inquiry.follow_up.earlier_pass = *passed;
    inquiry.judge();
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
Inquiries to_extend(std::vector<OrderInquiry>& inquiries, const Ladder& ladder, Verdict verdict) {
  Inquiries chosen;
  if (!ladder.all_finished() || !takes_other_sizes(ladder)) return chosen;
  for (auto& inquiry : inquiries) {
    const Check& check = inquiry.check;
    const bool is_known_to_fail = verdict == Verdict::fail && check.as_foreseen();
    if (&inquiry.ladder == &ladder && check.verdict == verdict && check.fit && !is_known_to_fail)
      chosen.push_back(&inquiry);
  }
  return chosen;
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
    auto inquiries = inquiries_of(outcome);
    note_earlier_passes(earlier, inquiries);
    mark_knowns(study, outcome);
    const auto unstable = diagnose(inquiries, runner);
    for (std::size_t i = 0; i < ladders.size(); ++i) {
      if (unstable.contains(i)) continue;
      Ladder& ladder = outcome.ladders[i];
      confirm_fails(to_extend(inquiries, ladder, Verdict::fail), ladders[i], ladder, runner);
      if (seconds_left() > 0)
        refine_what_limits(to_extend(inquiries, ladder, Verdict::inconclusive), ladders[i], ladder, runner,
                           seconds_left());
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
