#include "harness/judging/known_outcomes.hpp"

#include <algorithm>

namespace nsverify {
namespace {

void mark(const Known& known, std::size_t index, Outcome& outcome) {
  Ladder& ladder = outcome.ladders[index];
  if (!applies(known, ladder)) return;
  if (!known.verdict) ladder.may_break_down_because = known.why;
  for (auto& check : outcome.checks) {
    const bool named =
        std::count(known.quantities.begin(), known.quantities.end(), lower_case(check.quantity)) > 0;
    if (check.ladder != index || check.kind != known.kind || !named) continue;
    // What the study knows is of its own levels.
    const bool has_grown = check.kind == "order" && (ladder.added_levels > 0 || check.from_further_runs);
    const bool holds = !has_grown || check.verdict == known.verdict;
    check.known_verdict = holds ? known.verdict : std::nullopt;
    check.known_because = holds ? known.why : "";
  }
}

}  // namespace

bool applies(const Known& known, const Ladder& ladder) {
  return std::any_of(ladder.runs.begin(), ladder.runs.end(),
                     [&](const Run& run) { return known.where.picks(run.settings); });
}

void mark_knowns(const Study& study, Outcome& outcome) {
  for (std::size_t i = 0; i < outcome.ladders.size(); ++i) {
    for (const auto& known : study.parts[outcome.ladders[i].part].knowns) mark(known, i, outcome);
  }
}

}  // namespace nsverify
