#include "reports/pages/audit_report.hpp"

#include "reports/plots/figures.hpp"
#include "reports/tables/data_sheet.hpp"
#include "reports/tables/order_tables.hpp"

namespace nsverify {
namespace {

void add_stability(Document& page, const std::vector<DataSheet>& sheets) {
  constexpr std::size_t most_columns = 4;
  Plot plot{.name = "stability",
            .title = "growth in a step, over the plane of dt times the eigenvalue; grey is unstable"};
  for (const DataSheet& sheet : sheets) {
    if (!sheet.growth.values.empty()) plot.panels.push_back({sheet.scheme, sheet.growth});
  }
  if (plot.empty()) return;
  plot.panel_columns = static_cast<int>(std::min(plot.panels.size(), most_columns));
  page.heading(2, "Region of stability");
  page.paragraphs(
      "A uniform flow U carries a wave of wavenumber k, so dt times its eigenvalue is z = (-nu k^2 + i U k) "
      "dt. The colour is the factor by which a step multiplies the wave, with the real part of z across and "
      "the imaginary part upwards. Where it is grey, the wave grows, or the step cannot be solved.");
  page.figure(std::move(plot), true);
}

void add_reasons(Document& page, const DataSheet& sheet) {
  Table table{{{"", Table::Align::left}, {"what was seen", Table::Align::left}}};
  table.ends_in_prose = true;
  for (const Measurement& row : sheet.rows) table.rows.push_back({row.name, row.reason});
  page.table(table);
}

}  // namespace

void add_audit_verdicts(Document& page, const Outcome& outcome) {
  Document::Findings verdicts;
  for (const DataSheet& sheet : outcome.data_sheets)
    verdicts.items.push_back({sheet.verdict, sheet.scheme, sheet.summary, false});
  page.add(std::move(verdicts));
  page.table(data_sheet_table(outcome.data_sheets));
  page.paragraphs(data_sheet_note);
}

void add_audit_evidence(Document& page, const Outcome& outcome) {
  add_stability(page, outcome.data_sheets);
  const auto groups = groups_of(outcome);
  for (const DataSheet& sheet : outcome.data_sheets) {
    page.add(Document::Heading{2, "The evidence on " + sheet.scheme, {}, sheet.verdict});
    add_reasons(page, sheet);
    for (const Group& group : groups) {
      const auto& checks = group.members.front().checks;
      if (group.first().setup().scheme != sheet.scheme || checks.empty() || group.first().runs.size() < 2)
        continue;
      page.heading(3, group.heading);
      page.table(convergence_table(group));
      if (checks.front()->kind == "order") page.figure(convergence_plot(group, checks.front()->quantity));
    }
  }
}

}  // namespace nsverify
