#include "reports/pages/study_report.hpp"

#include <algorithm>

#include "harness/judging/order_check.hpp"
#include "reports/groups/side_by_side.hpp"
#include "reports/plots/figures.hpp"
#include "reports/plots/solver_figures.hpp"
#include "reports/progress_display.hpp"
#include "reports/tables/claim_tables.hpp"
#include "reports/tables/functional_tables.hpp"
#include "reports/tables/gap_tables.hpp"
#include "reports/tables/order_tables.hpp"
#include "reports/tables/solver_tables.hpp"
#include "reports/text/escape.hpp"

namespace nsverify {
namespace {

using Kind = Quantity::Kind;

std::string bullet(Verdict verdict, std::string_view subject, std::string_view text) {
  return fmt::format("- {} **{}**: {}\n", sign_of(verdict), markdown_text(subject), markdown_text(text));
}

void add_iteration_overview(Document& page, const Outcome& outcome, const std::vector<Group>& groups) {
  const Table overview = iteration_overview(groups);
  if (overview.rows.empty()) return;
  page.paragraphs("Krylov iterations per step; the last three columns are of the finest level:");
  page.table(overview);
  std::set<std::string> stated;
  for (const auto& ladder : outcome.ladders) {
    if (stated.insert(ladder.solver_conditions).second) page.paragraphs(ladder.solver_conditions);
  }
  for (auto& plot : iterations_against_viscosity(groups)) page.figure(std::move(plot));
}

void add_verdicts(Document& page, const Outcome& outcome, const std::vector<Group>& groups) {
  const bool judged = !outcome.checks.empty() || !broken_runs(outcome).empty();
  page.markdown(fmt::format("{}**{}**", judged ? sign_of(overall_verdict(outcome)) + " " : "",
                            markdown_text(headline(outcome))));
  std::string findings;
  for (const auto& [verdict, subject, reason, foreseen] : findings_of(groups))
    findings += foreseen ? fmt::format("- Known, {}: {}\n", markdown_text(subject), markdown_text(reason))
                         : bullet(verdict, subject, reason);
  page.markdown(findings);
  for (const auto& warning : warnings_of(outcome.ladders)) page.paragraphs(warning);
  for (const auto& [caption, table] : gap_tables(groups)) {
    page.paragraphs(caption);
    page.table(table);
  }
  for (const auto& group : groups) {
    const Table orders = verdict_table(group);
    const Table claims = claim_table(group);
    const auto quotes = quote_tables(group);
    const auto has_published_steps = [](const Group::Member& member) {
      return std::any_of(member.quotes.begin(), member.quotes.end(),
                         [](const Quote* quote) { return quote->step > 0; });
    };
    const Table steps = std::any_of(group.members.begin(), group.members.end(), has_published_steps)
                            ? iterations_by_step(group)
                            : Table{};
    const Table functionals = functional_table(group);
    if (orders.rows.empty() && claims.rows.empty() && quotes.empty() && steps.rows.empty() &&
        functionals.rows.empty())
      continue;
    page.paragraphs(group.heading + ":");
    page.table(orders);
    page.table(functionals);
    page.paragraphs(steadiness_sentence(group));
    page.table(steps);
    page.table(claims);
    for (const auto& [caption, table] : quotes) {
      page.paragraphs(caption);
      page.table(table);
    }
  }
  add_iteration_overview(page, outcome, groups);
  if (!outcome.source.empty()) page.paragraphs("Source: " + outcome.source + ".");
  page.paragraphs(outcome.note);
}

std::string basis_of(const Ladder& ladder, const std::string& quantity) {
  for (const auto& expectation : ladder.expectations) {
    if (expectation.quantity != quantity || expectation.bound.terms.empty()) continue;
    const std::string footing = to_string(expectation.bound.footing);
    return fmt::format(
        " {} {} ({}{}).", expectation.from_user ? "That order was asked for; the bound is" : "Bound:",
        to_string(expectation.bound), footing.empty() ? "" : footing + ": ", expectation.bound.source);
  }
  return "";
}

void add_errors(Document& page, const Group& group) {
  const auto errors = group.measured(Kind::error);
  if (errors.empty()) return;
  page.figure(sweep_plot(group, errors.front()));
  if (group.first().runs.size() == 1) {
    page.table(convergence_table(group));
    return;
  }
  if (group.first().errors == ErrorSource::successive_levels) {
    page.paragraphs(
        "There is no exact solution: each error is estimated from the distance to the next level.");
  }
  if (!group.first().unjudged_because.empty()) {
    page.paragraphs("No order is judged, because " + group.first().unjudged_because + ".");
  } else if (!group.first().rates_only) {
    page.paragraphs("Rates in bold are taken as asymptotic, and the slope is fitted to their levels.");
  }
  for (const auto& quantity : errors) {
    const std::string name(quantity.name);
    page.heading(3, quantity.meaning.empty() ? name : fmt::format("{}: {}", name, quantity.meaning));
    page.table(quantity_table(group, name));
    std::string reasons;
    for (const auto& member : group.members) {
      const Check* check = member.order_check(name);
      if (check != nullptr)
        reasons +=
            bullet(check->verdict, member.label, check->with_outlook() + basis_of(*member.ladder, name));
    }
    page.markdown(reasons);
    page.figure(convergence_plot(group, name));
  }
}

void add_histories(Document& page, const Group& group) {
  std::vector<Plot> plots;
  for (const auto& quantity : group.quantities()) {
    if (!group.first().shows(quantity) && quantity.name != "step_size") continue;
    if (quantity.kind == Kind::flow || quantity.kind == Kind::functional || quantity.name == "u_l2")
      plots.push_back(series_plot(group, quantity));
  }
  std::erase_if(plots, [](const Plot& plot) { return plot.curves.empty(); });
  if (plots.empty()) return;
  page.heading(3, "Over time");
  page.paragraphs("The table has the values at the end time.");
  page.table(value_table(group, {Kind::flow}));
  for (auto& plot : plots) page.figure(std::move(plot));
}

void add_pictures(Document& page, const Group& group) {
  if (snapshot_plot(group, "speed").empty()) return;
  page.heading(3, "Pictures");
  for (const auto* field : {"vorticity", "speed", "streamlines"}) page.figure(snapshot_plot(group, field));
}

void add_specials(Document& page, const Group& group) {
  const Table values = value_table(group, {Kind::special});
  auto pictures = picture_plots(group);
  if (values.rows.empty() && pictures.empty()) return;
  page.heading(3, "On request");
  page.table(values);
  for (const auto& member : group.members) page.paragraphs(stability_sentence(member));
  page.figure(spectrum_plot(group));
  for (auto& picture : pictures) page.figure(std::move(picture));
}

void add_iterations(Document& page, const Group& group) {
  const Table steps = iterations_by_step(group);
  if (steps.rows.empty()) return;
  page.heading(3, "Krylov iterations");
  page.paragraphs(fmt::format(
      "At {}. A ratio is the first scheme's count over that of the scheme before it, under the same solver.",
      level_name(group.first().runs.back().settings)));
  page.table(steps);
  for (auto& plot : iteration_plots(group)) page.figure(std::move(plot));
}

void add_costs(Document& page, const Group& group) {
  Table table = value_table(group, {Kind::effort, Kind::cost});
  if (table.rows.empty()) return;
  page.heading(3, "Cost");
  Table::Row unknowns{"unknowns", ""};
  for (const auto& run : group.first().runs) {
    unknowns.emplace_back(std::to_string(run.result.dofs));
  }
  if (!group.first().foreign) table.rows.insert(table.rows.begin(), unknowns);
  page.table(table);
  page.figure(cost_plot(group));
}

void add_provenance(Document& page, const Provenance& provenance) {
  page.heading(2, "To run it again");
  page.markdown(markdown_code_block(provenance.command, "sh"));
  Strings libraries;
  for (const auto& [name, version] : provenance.libraries)
    libraries.push_back(fmt::format("{} {}", name, version));
  page.paragraphs(fmt::format("nsverify {} (commit {}){}{}. Started {}; took {} on {}.", provenance.version,
                              provenance.commit, libraries.empty() ? "" : " with ", join(libraries, ", "),
                              provenance.started, duration_text(provenance.seconds), provenance.machine));
  if (provenance.reused_runs > 0) {
    page.paragraphs(fmt::format("{} came from the store, with the time and memory measured then.",
                                counted(provenance.reused_runs, "run")));
  }
  page.markdown(
      "The numbers: [results.csv](results.csv), [checks.csv](checks.csv), [series.csv](series.csv), "
      "[tables.tex](tables.tex). "
      "All settings: [run.json](run.json).");
}

}  // namespace

Document index_report(const std::vector<Outcome>& outcomes) {
  Document page;
  page.heading(1, "Studies");
  std::string table = "| study | result | about |\n|:--|:--|:--|\n";
  for (const auto& outcome : outcomes) {
    table += fmt::format("| [{}]({}/report.md) | {} {} | {} |\n", markdown_text(outcome.name),
                         file_name_part(outcome.name), sign_of(overall_verdict(outcome)),
                         markdown_text(headline(outcome)), markdown_text(outcome.title));
  }
  page.markdown(table);
  page.heading(2, "To run it again");
  page.markdown(markdown_code_block(outcomes.back().provenance.command, "sh"));
  return page;
}

Document study_report(const Outcome& outcome) {
  Document page;
  const auto groups = groups_of(outcome);
  page.heading(1, outcome.title.empty() ? outcome.name : outcome.title);
  add_verdicts(page, outcome, groups);
  if (const Group all = side_by_side(groups); !all.members.empty()) {
    page.heading(2, all.heading);
    add_pictures(page, all);
    add_histories(page, all);
  }
  for (const auto& group : groups) {
    page.heading(2, group.heading);
    add_pictures(page, group);
    add_iterations(page, group);
    add_errors(page, group);
    add_histories(page, group);
    add_specials(page, group);
    add_costs(page, group);
    page.figure(steps_plot(group, groups));
  }
  add_provenance(page, outcome.provenance);
  return page;
}

}  // namespace nsverify
