#include "reports/study_report.hpp"

#include <algorithm>

#include "reports/escape.hpp"
#include "reports/figures.hpp"
#include "reports/order_tables.hpp"
#include "reports/progress_display.hpp"

namespace nsverify {
namespace {

using Kind = Quantity::Kind;

std::string bullet(Verdict verdict, std::string_view subject, std::string_view text) {
  return fmt::format("- {} **{}**: {}\n", sign_of(verdict), markdown_text(subject), markdown_text(text));
}

void add_verdicts(Document& page, const Outcome& outcome, const std::vector<Group>& groups) {
  const bool judged = !outcome.checks.empty() || !broken_runs(outcome).empty();
  page.markdown(fmt::format("{}**{}**", judged ? sign_of(overall_verdict(outcome)) + " " : "",
                            markdown_text(headline(outcome))));
  std::string findings;
  for (const auto& [verdict, subject, reason] : findings_of(groups)) findings += bullet(verdict, subject, reason);
  page.markdown(findings);
  for (const auto& group : groups) {
    const Table table = verdict_table(group);
    if (table.rows.empty()) continue;
    page.paragraphs(group.title + ":");
    page.table(table);
  }
  page.paragraphs(outcome.note);
}

std::string basis_of(const Ladder& ladder, const std::string& quantity) {
  for (const auto& expectation : ladder.expectations) {
    if (expectation.quantity != quantity) continue;
    return fmt::format(" {} {} ({}).", expectation.from_user ? "That order was asked for; the bound is" : "Bound:",
                       to_string(expectation.bound), expectation.bound.source);
  }
  return "";
}

void add_errors(Document& page, const Group& group) {
  const auto errors = group.measured(Kind::error);
  if (errors.empty()) return;
  if (group.first().runs.size() == 1) {
    page.table(convergence_table(group));
    return;
  }
  if (group.first().errors == ErrorSource::successive_levels) {
    page.paragraphs("There is no exact solution: each error is estimated from the distance to the next level.");
  }
  page.paragraphs(group.first().unjudged_because.empty()
                      ? "Rates in bold are taken as asymptotic, and the slope is fitted to their levels."
                      : "No order is judged, because " + group.first().unjudged_because + ".");
  for (const auto& quantity : errors) {
    const std::string name(quantity.name);
    page.heading(3, fmt::format("{}: {}", name, quantity.meaning));
    page.table(quantity_table(group, name));
    std::string reasons;
    for (const auto& member : group.members) {
      const Check* check = member.order_check(name);
      if (check != nullptr) reasons += bullet(check->verdict, member.label, check->reason + basis_of(*member.ladder, name));
    }
    page.markdown(reasons);
    page.figure(convergence_plot(group, name));
  }
}

void add_histories(Document& page, const Group& group) {
  std::vector<Plot> plots;
  for (const auto& quantity : quantities()) {
    if (quantity.kind == Kind::flow || quantity.name == "u_l2") plots.push_back(series_plot(group, quantity));
  }
  if (std::all_of(plots.begin(), plots.end(), [](const Plot& plot) { return plot.curves.empty(); })) return;
  page.heading(3, "Over time");
  page.table(value_table(group, {Kind::flow}));
  for (auto& plot : plots) page.figure(std::move(plot));
}

void add_costs(Document& page, const Group& group) {
  page.heading(3, "Cost");
  Table table = value_table(group, {Kind::effort, Kind::cost});
  Table::Row unknowns{"unknowns", ""};
  Table::Row steps{"steps", ""};
  for (const auto& run : group.first().runs) {
    unknowns.emplace_back(std::to_string(run.result.dofs));
    steps.emplace_back(std::to_string(run.settings.steps));
  }
  table.rows.insert(table.rows.begin(), {unknowns, steps});
  page.table(table);
}

void add_provenance(Document& page, const Provenance& provenance) {
  page.heading(2, "To run it again");
  page.markdown(markdown_code_block(provenance.command, "sh"));
  Strings libraries;
  for (const auto& [name, version] : provenance.libraries) libraries.push_back(fmt::format("{} {}", name, version));
  page.paragraphs(fmt::format("nsverify {} (commit {}) with {}. Started {}; took {} on {}.", provenance.version,
                              provenance.commit, join(libraries, ", "), provenance.started,
                              duration_text(provenance.seconds), provenance.machine));
  page.markdown(
      "The numbers: [results.csv](results.csv), [checks.csv](checks.csv), [series.csv](series.csv). "
      "All settings: [run.json](run.json).");
}

}  // namespace

Document study_report(const Outcome& outcome) {
  Document page;
  const auto groups = groups_of(outcome);
  page.heading(1, outcome.title.empty() ? outcome.name : outcome.title);
  add_verdicts(page, outcome, groups);
  for (const auto& group : groups) {
    page.heading(2, group.title);
    add_errors(page, group);
    add_histories(page, group);
    add_costs(page, group);
  }
  add_provenance(page, outcome.provenance);
  return page;
}

}  // namespace nsverify
