#include "reports/pages/study_report.hpp"

#include <algorithm>

#include "harness/judging/order_check.hpp"
#include "reports/groups/notation.hpp"
#include "reports/groups/side_by_side.hpp"
#include "reports/pages/audit_report.hpp"
#include "reports/pages/verdict_section.hpp"
#include "reports/plots/figures.hpp"
#include "reports/plots/pictures.hpp"
#include "reports/plots/profile_plots.hpp"
#include "reports/plots/solver_figures.hpp"
#include "reports/plots/sweep_plots.hpp"
#include "reports/plots/uncertainty_plot.hpp"
#include "reports/tables/claim_tables.hpp"
#include "reports/tables/order_tables.hpp"
#include "reports/tables/published_tables.hpp"
#include "reports/tables/solver_tables.hpp"
#include "reports/tables/sweep_table.hpp"

namespace nsverify {
namespace {

using Kind = Quantity::Kind;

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
  const auto errors = group.with_rates();
  if (errors.empty()) return;
  if (group.first().runs.size() == 1) {
    page.table(convergence_table(group));
    return;
  }
  for (const auto& member : group.members) {
    page.table(paper_table(member),
               fmt::format("{} in the layout of {}:", member.label, published_source(member)));
  }
  if (group.first().errors == ErrorSource::successive_levels) {
    page.paragraphs(
        "There is no exact solution: each error is estimated from the distance to the next level.");
  }
  if (!group.first().unjudged_because.empty()) {
    page.paragraphs("No order is judged, because " + group.first().unjudged_because + ".");
  } else if (!group.first().rates_only) {
    page.paragraphs(
        "Rates in bold have settled. The order is fitted to the finest levels whose rates agree.");
  }
  for (const auto& quantity : errors) {
    const std::string name(quantity.name);
    const std::string meaning = quantity.meaning.empty() ? "" : fmt::format(": {}", quantity.meaning);
    const Phrase notation = notation_of(group.first(), name);
    page.add(Document::Heading{3, name + meaning,
                               notation.has_math() ? notation + " (" + name + ")" + meaning : Phrase{}});
    page.table(quantity_table(group, name));
    Document::Findings reasons;
    for (const auto& member : group.members) {
      const Check* check = member.order_check(name);
      if (check == nullptr) continue;
      reasons.items.push_back(finding_of(*check, member.label, basis_of(*member.ladder, name)));
    }
    page.add(std::move(reasons));
    page.figure(convergence_plot(group, name), is_in_trouble(group, name));
  }
}

void add_uncertainties(Document& page, const Group& group) {
  std::vector<Plot> plots;
  for (const auto& quantity : group.measured(Kind::functional))
    plots.push_back(uncertainty_plot(group, std::string(quantity.name)));
  std::erase_if(plots, [](const Plot& plot) { return plot.empty(); });
  if (plots.empty()) return;
  page.heading(3, "Numerical uncertainty");
  page.paragraphs(
      "The uncertainty is the half-width of an interval around the finest value, which should hold the limit "
      "95 "
      "times in 100. It comes from a least-squares fit to all levels, after Eça and Hoekstra (2014). The "
      "extrapolated value, the grid convergence index (GCI) and the order come from the three finest, after "
      "Celik "
      "and others (2008).");
  for (auto& plot : plots) page.figure(std::move(plot));
}

void add_error_pictures(Document& page, const Group& group) {
  std::vector<Plot> plots = error_pictures(group);
  if (plots.empty()) return;
  page.heading(3, "Where the error lies");
  page.paragraphs(
      "A scalar's error has its sign, and a vector's is its length. A 3D mesh is cut at the z where the "
      "error is largest. "
      "The colours are scaled to all but the largest 0.5% of the picture.");
  for (auto& plot : plots) page.figure(std::move(plot));
}

void add_profiles(Document& page, const Group& group) {
  if (group.first().profiles.empty()) return;
  page.heading(3, "Profiles");
  page.paragraphs(
      "At each station, the uncertainty comes from a least-squares fit to all levels, after Eça and Hoekstra "
      "(2014). "
      "Where the values do not converge there is none, and the shading joins the stations beside it.");
  for (const std::string& profile : group.first().profiles) {
    page.figure(profile_plot(group, profile));
    for (const auto& member : group.members) page.figure(profile_difference_plot(member, group, profile));
  }
  page.add(Document::Links{"The values and their uncertainties:", {"profiles.csv"}});
}

void add_sampled_histories(Document& page, const Group& group) {
  std::vector<Plot> plots = history_plots(group);
  if (plots.empty()) return;
  page.heading(3, "Histories");
  for (auto& plot : plots) page.figure(std::move(plot));
}

void add_readings(Document& page, const Group& group) {
  for (const auto& member : group.members) page.paragraphs(reading_of_finest(member));
}

void add_histories(Document& page, const Group& group) {
  std::vector<std::pair<Plot, bool>> plots;
  for (const auto& quantity : group.quantities()) {
    if (!group.first().shows(quantity) && quantity.name != "step_size") continue;
    if (quantity.kind != Kind::flow && quantity.kind != Kind::functional && quantity.name != "u_l2") continue;
    for (Plot& plot : series_plots(group, quantity))
      plots.emplace_back(std::move(plot),
                         quantity.kind != Kind::error && is_in_trouble(group, quantity.name));
  }
  std::erase_if(plots, [](const auto& plot) { return plot.first.empty(); });
  if (plots.empty()) return;
  page.heading(3, "Over time");
  page.paragraphs("The table has the values at the end time.");
  page.table(value_table(group, {Kind::flow}));
  for (auto& [plot, in_trouble] : plots) page.figure(std::move(plot), in_trouble);
}

void add_pictures(Document& page, const Group& group) {
  if (snapshot_plot(group, "speed").empty()) return;
  page.heading(3, "Pictures");
  for (const auto* field : {"vorticity", "speed", "streamlines"}) page.figure(snapshot_plot(group, field));
  for (const MeasuredField& field : group.first().fields) {
    page.figure(snapshot_plot(group, field.name));
    page.figure(snapshot_plot(group, field.name + std::string(isolines)));
  }
}

void add_specials(Document& page, const Group& group) {
  const Table values = value_table(group, {Kind::special});
  auto pictures = picture_plots(group);
  if (values.rows.empty() && pictures.empty()) return;
  page.heading(3, "Further quantities");
  page.table(values);
  for (const auto& member : group.members) page.paragraphs(stability_sentence(member));
  page.figure(spectrum_plot(group));
  for (auto& picture : pictures) page.figure(std::move(picture));
}

void add_iterations(Document& page, const Group& group) {
  const Table steps = iterations_by_step(group);
  if (steps.rows.empty()) return;
  page.heading(3, "Krylov iterations");
  page.paragraphs(
      fmt::format("At {}. Each ratio divides the first scheme's count by that of the scheme to its left, "
                  "under the same solver.",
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
    unknowns.emplace_back(run.result.dofs > 0 ? std::to_string(run.result.dofs) : "");
  }
  if (group.first().origin().has_known_case) table.rows.insert(table.rows.begin(), unknowns);
  page.table(table);
  page.figure(cost_plot(group));
}

void add_provenance(Document& page, const Provenance& provenance) {
  page.heading(2, "To run it again");
  page.add(Document::Command{provenance.command});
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
  page.add(Document::Links{"The numbers, and all settings:",
                           {"results.csv", "checks.csv", "series.csv", "tables.tex", "run.json"}});
}

}  // namespace

Document study_report(const Outcome& outcome) {
  Document page;
  const auto groups = groups_of(outcome);
  page.heading(1, outcome.title.empty() ? outcome.name : outcome.title);
  if (!outcome.data_sheets.empty()) {
    add_audit_verdicts(page, outcome);
    add_audit_evidence(page, outcome);
    add_provenance(page, outcome.provenance);
    return page;
  }
  add_verdicts(page, outcome, groups);
  for (const SweepView& view : sweep_views(outcome, groups)) {
    if (view.quantities.empty()) continue;
    page.add(Document::Heading{2, view.heading(), with_symbols(view.heading())});
    page.table(sweep_table(view));
    for (Plot& plot : sweep_plots(view)) page.figure(std::move(plot));
  }
  if (const Group all = side_by_side(groups); !all.members.empty()) {
    page.heading(2, all.heading);
    add_pictures(page, all);
    add_histories(page, all);
  }
  for (const auto& group : groups) {
    page.add(
        Document::Heading{2, group.heading, with_symbols(group.first(), group.heading), verdict_of(group)});
    add_pictures(page, group);
    add_iterations(page, group);
    page.paragraphs(group.first().forcing_statement);
    add_readings(page, group);
    add_errors(page, group);
    add_error_pictures(page, group);
    add_uncertainties(page, group);
    add_profiles(page, group);
    add_sampled_histories(page, group);
    add_histories(page, group);
    add_specials(page, group);
    add_costs(page, group);
    page.figure(steps_plot(group, groups));
  }
  add_provenance(page, outcome.provenance);
  return page;
}

}  // namespace nsverify
