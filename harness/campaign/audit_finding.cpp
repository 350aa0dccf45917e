#include "harness/campaign/audit_finding.hpp"

#include "harness/model/serialise.hpp"

namespace nsverify {
namespace {

std::string finding_in(const ProbeResult& terms, Verdict verdict) {
  if (!terms.mistakes.empty()) {
    return (terms.mistakes.front().kind.empty() ? "The audit fails the scheme too. "
                                                : "The audit names the mistake. ") +
           in_words(terms.mistakes);
  }
  const Measurement& order = terms.rows.front().measurement;
  if (verdict != Verdict::fail || order.verdict != Verdict::pass || !terms.caveat.empty()) return "";
  return fmt::format("The audit finds no wrong term, and these orders in dt: {}.", order.value);
}

}  // namespace

void add_audit_findings(Outcome& outcome, const Runner& runner) {
  std::vector<Check*> checks;
  std::vector<std::pair<Case, Probe>> probes;
  for (Check& check : outcome.checks) {
    const Ladder& ladder = outcome.ladders[check.ladder];
    if (check.kind != "order" || check.weight() == Verdict::pass || ladder.runs.size() < 3) continue;
    checks.push_back(&check);
    const Case& setup = ladder.setup();
    probes.emplace_back(Case{.scheme = setup.scheme,
                             .conventions = {.history = setup.conventions.history},
                             .equations = setup.equations},
                        Probe::terms);
  }
  if (checks.empty()) return;
  const std::vector<RunResult> results = runner.probe(probes);
  for (std::size_t i = 0; i < checks.size(); ++i) {
    if (!results[i].finished()) continue;
    const std::string finding = finding_in(probe_result_from(results[i].record), checks[i]->verdict);
    checks[i]->diagnosis = trim(checks[i]->diagnosis + " " + finding);
  }
}

}  // namespace nsverify
