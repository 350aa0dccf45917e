#include "reports/groups/findings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "harness/judging/order_check.hpp"

namespace nsverify {

std::string headline(const Outcome& outcome) {
  const std::size_t total = outcome.checks.size();
  const std::size_t broken = broken_runs(outcome).size();
  const std::string breakdowns = broken > 0 ? counted(broken, "run") + " broke down. " : "";
  if (total == 0)
    return fmt::format("{}Nothing was judged: {}.", breakdowns, outcome.ladders.front().unjudged_because);
  Strings parts;
  const auto tally = [&](Verdict verdict, bool foreseen, std::string_view words) {
    const auto count = std::count_if(outcome.checks.begin(), outcome.checks.end(), [&](const Check& check) {
      return check.verdict == verdict && (check.weight() == Verdict::pass) == foreseen;
    });
    if (count > 0) parts.push_back(fmt::format("{} {}", count, words));
  };
  tally(Verdict::fail, false, "failed");
  tally(Verdict::pass, false, "passed, though the study expects otherwise");
  tally(Verdict::inconclusive, false, "inconclusive");
  tally(Verdict::fail, true, "known to fail");
  tally(Verdict::inconclusive, true, "known to be inconclusive");
  if (parts.empty())
    return breakdowns + (total == 1 ? "The check passed." : fmt::format("All {} checks passed.", total));
  tally(Verdict::pass, true, "passed");
  return fmt::format("{}{}: {}.", breakdowns, counted(total, "check"), join(parts, ", "));
}

Finding finding_of(const Check& check, std::string subject, const std::string& remark) {
  Check undiagnosed = check;
  undiagnosed.diagnosis.clear();
  return {check.verdict, std::move(subject), check.with_outlook() + remark,
          false,         check.diagnosis,    undiagnosed.with_outlook() + remark};
}

std::vector<Finding> findings_of(const std::vector<Group>& groups) {
  std::vector<Finding> findings;
  for (const auto& group : groups) {
    for (const auto& member : group.members) {
      const std::string subject = groups.size() > 1 && member.ladder->origin().has_known_case
                                      ? fmt::format("{} ({})", member.label, group.title)
                                      : member.label;
      const std::string& excuse = member.ladder->may_break_down_because;
      Strings breakdowns;
      for (const auto& run : member.ladder->runs) {
        if (run.result.finished()) continue;
        breakdowns.push_back(breakdown_sentence(run));
        const bool is_foreseen = is_foreseen_breakdown(*member.ladder, run);
        findings.push_back({verdict_on_ending(run.result), subject,
                            breakdowns.back() + (is_foreseen ? " This is known: " + excuse : ""),
                            is_foreseen});
      }
      const auto first = std::ssize(findings);
      for (const Check* check : member.checks) {
        if (check->verdict == Verdict::pass && check->as_foreseen() && !check->from_further_runs) continue;
        if (excuse.empty() && std::count(breakdowns.begin(), breakdowns.end(), check->reason) > 0) continue;
        const auto same = std::find_if(findings.begin() + first, findings.end(), [&](const Finding& finding) {
          return finding.reason == check->with_outlook();
        });
        if (same != findings.end()) {
          same->subject += ", " + check->quantity;
        } else {
          findings.push_back(finding_of(*check, subject + ", " + check->quantity));
          findings.back().foreseen = check->known_verdict && check->as_foreseen();
        }
      }
    }
  }
  std::stable_sort(findings.begin(), findings.end(), [](const auto& a, const auto& b) {
    return std::pair(!a.foreseen, a.verdict) > std::pair(!b.foreseen, b.verdict);
  });
  return findings;
}

std::optional<Verdict> verdict_of(const Group& group) {
  std::optional<Verdict> worst;
  const auto note = [&](Verdict verdict) { worst = std::max(worst.value_or(verdict), verdict); };
  for (const auto& member : group.members) {
    for (const Run& run : member.ladder->runs) {
      if (!run.result.finished() && !is_foreseen_breakdown(*member.ladder, run))
        note(verdict_on_ending(run.result));
    }
    for (const Check* check : member.checks) {
      if (check->verdict == Verdict::pass || !check->as_foreseen()) note(check->weight());
    }
  }
  return worst;
}

bool is_in_trouble(const Group& group, std::string_view quantity) {
  return std::ranges::any_of(group.members, [&](const Group::Member& member) {
    return std::ranges::any_of(member.checks, [&](const Check* check) {
      return check->quantity == quantity && check->weight() != Verdict::pass;
    });
  });
}

}  // namespace nsverify
