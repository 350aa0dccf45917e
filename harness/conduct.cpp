#include "harness/conduct.hpp"

#include <fmt/chrono.h>

#include "harness/claim_check.hpp"
#include "harness/climb.hpp"
#include "harness/machine.hpp"
#include "harness/order_check.hpp"
#include "harness/stopwatch.hpp"

namespace nsverify {

Outcome conduct(const Study& study, std::vector<Ladder> ladders, const Runner& runner,
                const std::string& command) {
  const Stopwatch clock;
  Outcome outcome{.name = study.name,
                  .title = study.title,
                  .source = study.source,
                  .note = study.note,
                  .ladders = std::move(ladders)};
  outcome.provenance = {.command = command,
                        .version = program_version(),
                        .commit = program_commit(),
                        .libraries = runner.engine().libraries(),
                        .machine = describe_machine(),
                        .started = fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr)))};

  climb(outcome.ladders, runner);
  for (std::size_t i = 0; i < outcome.ladders.size(); ++i) {
    for (const auto& expectation : outcome.ladders[i].expectations) {
      outcome.checks.push_back(check_order(outcome.ladders[i], expectation));
      outcome.checks.back().ladder = i;
    }
  }
  check_claims(study, outcome);
  outcome.provenance.seconds = clock.seconds();
  outcome.provenance.reused_runs = runner.reused();
  return outcome;
}

}  // namespace nsverify
