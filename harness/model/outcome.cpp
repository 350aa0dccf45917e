#include "harness/model/outcome.hpp"

#include <algorithm>

namespace nsverify {

bool is_foreseen_breakdown(const Ladder& ladder, const Run& run) {
  return !ladder.may_break_down_because.empty() && verdict_on_ending(run.result) == Verdict::fail;
}

std::vector<const Run*> broken_runs(const Outcome& outcome) {
  std::vector<const Run*> broken;
  for (const auto& ladder : outcome.ladders) {
    for (const auto& run : ladder.runs) {
      if (!run.result.finished() && !is_foreseen_breakdown(ladder, run)) broken.push_back(&run);
    }
  }
  return broken;
}

Verdict verdict_on_ending(const RunResult& result) {
  if (result.finished()) return Verdict::pass;
  return result.cause == BreakdownCause::machine ? Verdict::inconclusive : Verdict::fail;
}

Verdict overall_verdict(const Outcome& outcome) {
  Verdict worst = Verdict::pass;
  for (const Run* run : broken_runs(outcome)) worst = std::max(worst, verdict_on_ending(run->result));
  for (const auto& check : outcome.checks) worst = std::max(worst, check.weight());
  return worst;
}

int exit_status(Verdict verdict) {
  if (verdict == Verdict::pass) return 0;
  return verdict == Verdict::fail ? 1 : 3;
}

}  // namespace nsverify
