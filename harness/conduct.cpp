#include "harness/conduct.hpp"

#include <fmt/chrono.h>

#include <cmath>

#include "harness/claim_check.hpp"
#include "harness/climb.hpp"
#include "harness/diagnosis.hpp"
#include "harness/machine.hpp"
#include "harness/more_levels.hpp"
#include "harness/order_check.hpp"
#include "harness/stopwatch.hpp"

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
      Check& check = outcome.checks.emplace_back(check_order(ladder, expectation));
      check.ladder = i;
      if (check.verdict != Verdict::inconclusive || check.halvings == 0 || ladder.runs.size() < 2) continue;
      if (const double seconds = seconds_for_level(ladder, std::exp2(check.halvings)); seconds > 0)
        check.outlook = fmt::format("That would take about {}.", duration_text(seconds));
    }
  }
}

}  // namespace

Outcome conduct(const Study& study, std::vector<Ladder> ladders, const Runner& runner,
                const ConductOptions& options) {
  const Stopwatch clock;
  Outcome outcome = begin_outcome(study, options.command);
  outcome.provenance.libraries = runner.source().libraries();
  if (options.until_conclusive > 0) runner.remember_results();
  do {
    outcome.ladders = ladders;
    climb(outcome.ladders, runner);
    check_orders(outcome);
  } while (options.until_conclusive > 0 &&
           add_levels(ladders, outcome, runner, options.until_conclusive - clock.seconds()));
  check_claims(study, outcome);
  if (options.baseline) options.baseline->check(outcome);
  diagnose(outcome, runner);
  outcome.provenance.seconds = clock.seconds();
  outcome.provenance.reused_runs = runner.reused();
  return outcome;
}

Outcome judge_ladder(const Study& study, Ladder ladder, const std::string& command) {
  Outcome outcome = begin_outcome(study, command);
  outcome.ladders.push_back(std::move(ladder));
  check_orders(outcome);
  return outcome;
}

}  // namespace nsverify
