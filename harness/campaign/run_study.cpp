#include "harness/campaign/run_study.hpp"

#include <fmt/chrono.h>

#include <algorithm>

#include "harness/campaign/audit_finding.hpp"
#include "harness/campaign/compute_ladders.hpp"
#include "harness/campaign/diagnosis.hpp"
#include "harness/campaign/first_steps.hpp"
#include "harness/campaign/further_runs.hpp"
#include "harness/campaign/more_levels.hpp"
#include "harness/campaign/series_statistics.hpp"
#include "harness/judging/claim_check.hpp"
#include "harness/judging/known_outcomes.hpp"
#include "harness/judging/order_check.hpp"
#include "harness/judging/unclaimed_orders.hpp"
#include "harness/judging/value_doubts.hpp"
#include "harness/outside/fields/field_ladder.hpp"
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

void add_value_checks(Outcome& outcome) {
  for (std::size_t i = 0; i < outcome.ladders.size(); ++i) {
    for (Check& check : check_values(outcome.ladders[i]))
      outcome.checks.emplace_back(std::move(check)).ladder = i;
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

// A program that only prints its errors gets further runs for an inconclusive order only on request. Two
// levels ask for no verdict, and meshes that are not similar need other levels, not more.
bool wants_further_runs(const Check& check, const Ladder& ladder) {
  if (check.verdict == Verdict::pass || !(check.fit || check.halvings > 0) || check.as_foreseen())
    return false;
  return check.verdict == Verdict::fail || (ladder.origin().keeps_solutions && ladder.runs.size() > 2 &&
                                            (ladder.path.in_time() || ladder.has_similar_meshes()));
}

bool may_go_on(const Outcome& outcome, const StudyOptions& options) {
  return std::ranges::any_of(outcome.checks, [&](const Check& check) {
    return (check.verdict == Verdict::inconclusive && options.until_conclusive > 0) ||
           (options.further_runs != 0 && wants_further_runs(check, outcome.ladders[check.ladder]));
  });
}

// Picks the wanted orders of one ladder, if further runs can bear on that ladder.
template <class IsWanted>
Inquiries to_extend(std::vector<OrderInquiry>& inquiries, const Ladder& ladder, IsWanted is_wanted) {
  Inquiries chosen;
  if (!ladder.all_finished() || !takes_other_sizes(ladder)) return chosen;
  for (auto& inquiry : inquiries) {
    if (&inquiry.ladder == &ladder && is_wanted(inquiry.check, ladder)) chosen.push_back(&inquiry);
  }
  return chosen;
}

bool is_still_open(const Check& check, const Ladder& /*ladder*/) {
  return check.verdict == Verdict::inconclusive && check.fit;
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
    Allowance allowance(runner.source(), options.further_runs);
    compute_as_allowed(outcome.ladders, runner, [&](const Ladder& ladder, const Run& run) {
      return allowance.grants_probes(ladder, {run});
    });
    const std::vector<Check> earlier = outcome.checks;
    check_orders(outcome);
    auto inquiries = inquiries_of(outcome);
    note_earlier_passes(earlier, inquiries);
    mark_knowns(study, outcome);
    if (earlier.empty() && options.before_further_runs && may_go_on(outcome, options))
      options.before_further_runs(outcome);
    const auto unstable = diagnose(inquiries, runner, allowance);
    for (std::size_t i = 0; i < ladders.size(); ++i) {
      if (unstable.contains(i)) continue;
      Ladder& ladder = outcome.ladders[i];
      const Inquiries doubts = to_extend(inquiries, ladder, wants_further_runs);
      settle_doubts(examine_first_steps(doubts, ladders[i], runner, allowance), ladders[i], runner,
                    allowance);
      weigh_later_steps(inquiries);
      if (seconds_left() > 0)
        refine_what_limits(to_extend(inquiries, ladder, is_still_open), ladders[i], runner, allowance,
                           seconds_left());
    }
    add_outlooks(outcome, &runner.source());
  } while (options.until_conclusive > 0 && add_levels(ladders, outcome, runner, seconds_left()));
  excuse_unclaimed_orders(outcome);
  point_out_linear_output(outcome);
  if (options.audits_failures && options.further_runs != 0 && runner.source().can_audit())
    add_audit_findings(outcome, runner);
  for (Ladder& ladder : outcome.ladders) add_series_statistics(ladder);
  add_value_checks(outcome);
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
  point_out_linear_output(outcome);
  add_value_checks(outcome);
  if (!study.parts.empty()) check_claims(study, outcome);
  if (options.baseline) options.baseline->check(outcome);
  return outcome;
}

Outcome judge_ladder(const Study& study, Ladder ladder, const std::string& command) {
  return judge_ladders(study, {std::move(ladder)}, {command});
}

}  // namespace nsverify
