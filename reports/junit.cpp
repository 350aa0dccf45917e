#include "reports/junit.hpp"

#include <algorithm>
#include <map>

#include "harness/judging/order_check.hpp"
#include "reports/groups/group.hpp"
#include "reports/text/escape.hpp"

namespace nsverify {
namespace {

class Suite {
 public:
  void add(const std::string& subject, const Check& check) {
    const std::string name = check.kind + " " + check.quantity;
    // CI servers merge cases of one name.
    const int repeat = ++names_[subject + name];
    const bool fails = check.weight() == Verdict::fail;
    const bool skipped = !fails && check.verdict != Verdict::pass;
    const std::string reason = xml_text(check.explanation());
    const std::string body =
        fails     ? fmt::format(R"(<failure message="{0}">{0}</failure>)", reason)
        : skipped ? fmt::format(R"(<skipped message="{}: {}"/>)", to_string(check.verdict), reason)
                  : fmt::format("<system-out>{}</system-out>", reason);
    cases_ +=
        fmt::format("    <testcase classname=\"{}\" name=\"{}{}\">\n      {}\n    </testcase>\n",
                    xml_text(subject), xml_text(name), repeat > 1 ? fmt::format(" ({})", repeat) : "", body);
    ++tests_;
    failures_ += fails ? 1 : 0;
    skipped_ += skipped ? 1 : 0;
  }

  std::string text(const Outcome& outcome) const {
    return fmt::format(
        "  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"0\" skipped=\"{}\" "
        "time=\"{:.3f}\">\n{}  </testsuite>\n",
        xml_text(outcome.name), tests_, failures_, skipped_, outcome.provenance.seconds, cases_);
  }

 private:
  std::string cases_;
  std::map<std::string, int> names_;
  int tests_ = 0;
  int failures_ = 0;
  int skipped_ = 0;
};

Check case_of(const Run& run, const Ladder& ladder) {
  Check check{.kind = "run", .quantity = level_name(run.settings), .verdict = verdict_on_ending(run.result)};
  if (run.result.finished()) {
    check.reason = fmt::format("The run at {} finished; its errors are not judged.", check.quantity);
    return check;
  }
  check.reason = breakdown_sentence(run);
  if (is_foreseen_breakdown(ladder, run)) {
    check.known_verdict = Verdict::fail;
    check.known_because = ladder.may_break_down_because;
  }
  return check;
}

std::string suite_of(const Outcome& outcome) {
  Suite suite;
  for (const auto& group : groups_of(outcome)) {
    for (const auto& [ladder, label, checks, quotes, label_parts] : group.members) {
      const std::string subject =
          label == group.heading ? label : fmt::format("{} ({})", label, group.heading);
      for (const Check* check : checks) suite.add(subject, *check);
      const bool is_told = !ladder->may_break_down_because.empty() ||
                           std::any_of(checks.begin(), checks.end(),
                                       [](const Check* check) { return check->verdict == Verdict::fail; });
      if (!outcome.data_sheets.empty()) continue;  // an audit's runs are no cases of their own
      for (const auto& run : ladder->runs) {
        // CI servers reject a suite without a case.
        if (checks.empty() || (!is_told && !run.result.finished())) suite.add(subject, case_of(run, *ladder));
      }
    }
  }
  return suite.text(outcome);
}

}  // namespace

std::string junit_xml(const Outcome& outcome) {
  return fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}>\n{}</testsuites>\n", junit_mark,
                     suite_of(outcome));
}

}  // namespace nsverify
