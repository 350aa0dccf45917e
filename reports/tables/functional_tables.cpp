#include "reports/tables/functional_tables.hpp"

#include "harness/judging/order_check.hpp"
#include "harness/judging/richardson.hpp"
#include "harness/judging/uncertainty.hpp"
#include "harness/judging/value_doubts.hpp"
#include "harness/judging/value_order.hpp"
#include "reports/tables/order_tables.hpp"

namespace nsverify {
namespace {

Table::Row richardson_cells(const Ladder& ladder, const std::string& name) {
  const auto samples = samples_of(ladder, name);
  if (stands_still(samples)) return {fmt::format("{:.6g}", samples.back().error), "0%", ""};
  const auto limit = extrapolate_levels(ladder, name);
  if (!limit) return {"", "", ""};
  return {fmt::format("{:.6g}", limit->value),
          fmt::format("{:.{}g}%", 100 * limit->index(), ladder.origin().is_printed ? 4 : 2),
          fmt::format("{:.{}f}{}", limit->order, ladder.origin().is_printed ? 3 : 2,
                      limit->oscillates ? ", oscillating" : "")};
}

Table::Row limit_cells(const Ladder& ladder, const std::string& name) {
  if (!doubt_about(ladder, name).empty()) return {"", "in doubt", "", "", ""};
  if (!obstacle_to_uncertainty(ladder, name).empty()) return {"", "too few comparable levels", "", "", ""};
  Table::Row cells{"", "not converging yet"};
  if (const auto uncertainty = uncertainty_of(ladder, name)) {
    cells = {fmt::format("{:.2g}", uncertainty->half_width),
             !uncertainty->fit.terms.empty()             ? uncertainty->fit.text(ladder.path.size_name())
             : sampling_uncertainty_of(ladder, name) > 0 ? "converged within the sampling uncertainty"
             : ladder.origin().is_printed                ? "converged in the printed digits"
                                                         : "converged to round-off"};
  }
  std::ranges::copy(richardson_cells(ladder, name), std::back_inserter(cells));
  return cells;
}

}  // namespace

Table functional_table(const Group& group) {
  Table table = value_table(group, {Quantity::Kind::functional});
  const bool is_sampled = !group.first().runs.back().result.sampling_uncertainties.empty();
  const bool has_limits = group.first().runs.size() >= 3;
  if (is_sampled) table.columns.push_back({"sampling"});
  if (has_limits) {
    table.columns.insert(table.columns.end(), {{"uncertainty"},
                                               {"fit", Table::Align::left},
                                               {"extrapolated"},
                                               {"GCI"},
                                               {"order", Table::Align::left}});
  }
  auto row = table.rows.begin();
  for (const auto& quantity : group.measured(Quantity::Kind::functional)) {
    for (const auto& member : group.members) {
      const std::string name(quantity.name);
      if (samples_of(*member.ladder, name).empty()) continue;
      const double sampling = sampling_uncertainty_of(*member.ladder, name);
      if (is_sampled) row->emplace_back(sampling > 0 ? fmt::format("{:.2g}", sampling) : "");
      if (has_limits) std::ranges::copy(limit_cells(*member.ladder, name), std::back_inserter(*row));
      ++row;
    }
  }
  return table;
}

std::string steadiness_sentence(const Group& group) {
  Strings moving;
  for (const auto& member : group.members) {
    for (const auto& [settings, result] : member.ladder->runs) {
      if (member.ladder->stops_when_steady && !settings.setup.conventions.steady && result.finished() &&
          !result.values.contains("steady_time"))
        moving.push_back(fmt::format("{} at {}", member.label, mesh_name(settings)));
    }
  }
  return moving.empty() ? "" : fmt::format("The flow is not steady at the end time: {}.", join(moving, "; "));
}

}  // namespace nsverify
