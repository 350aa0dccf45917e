#include "reports/pages/overviews.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/pages/audit_report.hpp"
#include "reports/pages/verdict_section.hpp"
#include "reports/tables/order_tables.hpp"
#include "reports/text/letters.hpp"

namespace nsverify {
namespace {

constexpr std::size_t most_summary_findings = 8;
constexpr std::size_t most_summary_cells = 40;
constexpr std::size_t most_summary_letters = 600;

void add_news(Document& page, std::vector<Finding> findings) {
  std::erase_if(findings, [](const Finding& finding) { return finding.foreseen; });
  const std::size_t left_out = findings.size() - std::min(findings.size(), most_summary_findings);
  findings.resize(findings.size() - left_out);
  for (Finding& finding : findings) {
    finding.subject = shortened(finding.subject, most_summary_letters / 3);
    finding.reason = shortened(finding.reason, most_summary_letters);
  }
  page.add(Document::Findings{findings});
  if (left_out > 0) page.paragraphs(fmt::format("The full report has {} more.", left_out));
}

// The headline of all, and the findings of those that did not pass.
void add_tally(Document& page, const std::vector<Outcome>& outcomes) {
  Strings parts;
  std::optional<Verdict> worst;
  std::vector<Finding> findings;
  for (const auto& [verdict, word] : {std::pair{Verdict::fail, "failed"},
                                      {Verdict::inconclusive, "inconclusive"},
                                      {Verdict::pass, "passed"}}) {
    int count = 0;
    for (const auto& outcome : outcomes) {
      if (headline_block(outcome).verdict != verdict) continue;
      ++count;
      if (verdict == Verdict::pass) continue;
      for (Finding& finding : findings_of(groups_of(outcome))) {
        finding.subject = outcome.name + ": " + finding.subject;
        findings.push_back(std::move(finding));
      }
    }
    if (count == 0) continue;
    parts.push_back(fmt::format("{} {}", count, word));
    worst = worst.value_or(verdict);
  }
  const auto unjudged = std::ranges::count_if(
      outcomes, [](const Outcome& outcome) { return !headline_block(outcome).verdict; });
  if (unjudged > 0) parts.push_back(fmt::format("{} had nothing to judge", unjudged));
  page.add(Document::Headline{fmt::format("{} {}: {}.", outcomes.size(),
                                          outcomes.size() == 1 ? "study" : "studies", join(parts, ", ")),
                              worst});
  add_news(page, std::move(findings));
}

// The worst first.
Table study_table(const std::vector<Outcome>& outcomes, bool with_links) {
  constexpr auto left = Table::Align::left;
  Table table{{{"study", left}, {"result", left}}};
  table.ends_in_prose = with_links;
  if (with_links) table.columns.push_back({"about", left});
  for (const auto& outcome : outcomes) {
    table.rows.push_back({outcome.name, headline(outcome), outcome.title});
    table.rows.back()[1].verdict = headline_block(outcome).verdict;
    if (with_links) table.rows.back()[0].page = outcome.name + "/report";
  }
  std::ranges::stable_sort(table.rows, std::greater(), [](const Table::Row& row) { return row[1].verdict; });
  return table;
}

}  // namespace

Document index_report(const std::vector<Outcome>& outcomes) {
  Document page;
  page.heading(1, "Studies");
  add_tally(page, outcomes);
  page.table(study_table(outcomes, true));
  page.heading(2, "To run it again");
  page.add(Document::Command{outcomes.back().provenance.command});
  return page;
}

Document summary_of(const Outcome& outcome) {
  Document page;
  page.heading(3, shortened("nsverify: " + (outcome.title.empty() ? outcome.name : outcome.title),
                            most_summary_letters));
  if (!outcome.data_sheets.empty()) {
    add_audit_verdicts(page, outcome);
    return page;
  }
  page.add(headline_block(outcome));
  const auto groups = groups_of(outcome);
  add_news(page, findings_of(groups));
  std::vector<Document::Tabular> orders;
  std::size_t cells = 0;
  for (const auto& group : groups) {
    const Table table = verdict_table(group);
    if (table.rows.empty()) continue;
    cells += table.rows.size() * group.members.size();
    orders.push_back({table, shortened(group.heading, most_summary_letters) + ":"});
  }
  if (cells > most_summary_cells || orders.size() > 3) return page;
  for (auto& table : orders) page.add(std::move(table));
  return page;
}

Document summary_of(const std::vector<Outcome>& outcomes) {
  Document page;
  page.heading(3, "nsverify: studies");
  add_tally(page, outcomes);
  page.table(study_table(outcomes, false));
  return page;
}

}  // namespace nsverify
