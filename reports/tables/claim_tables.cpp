#include "reports/tables/claim_tables.hpp"

#include <algorithm>

#include "harness/judging/order_check.hpp"
#include "reports/tables/gap_tables.hpp"

namespace nsverify {
namespace {

constexpr auto left = Table::Align::left;

Table quote_table(const Ladder& ladder, const std::vector<const Quote*>& quotes) {
  Table table{{{ladder.path.size_name()}}};
  for (const auto& run : ladder.runs) table.rows.push_back({size_label(ladder, run)});
  std::string quantity;
  for (const Quote* quote : quotes) {
    if (std::exchange(quantity, quote->quantity) != quote->quantity) {
      table.columns.insert(table.columns.end(), {{quantity}, {quote->kind}, {"off by"}});
    }
    const Values& values = ladder.runs[quote->level].result.values;
    Table::Row& row = table.rows[quote->level];
    row.resize(table.columns.size());
    row[row.size() - 2] = fmt::format("{:g}", quote->value);
    if (!values.contains(quantity)) continue;
    row[row.size() - 3] = fmt::format("{:.6g}", values.at(quantity));
    row.back() = deviation_text(values.at(quantity), quote->value);
    row.back().verdict = quote->verdict;
  }
  std::erase_if(table.rows, [](const Table::Row& row) { return row.size() == 1; });
  return table;
}

}  // namespace

Table claim_table(const Group& group) {
  Table table{{{group.member_heading(), left}, {"quantity", left}, {"verdict", left}, {"reason", left}}};
  for (const auto& member : group.members) {
    for (const Check* check : member.checks) {
      const bool is_of_a_value = std::ranges::count(member.ladder->functionals, check->quantity) > 0;
      if (check->kind != "invariant" && check->kind != "ratio" && check->kind != "baseline" && !is_of_a_value)
        continue;
      table.rows.push_back(
          {member.label, check->quantity, {to_string(check->verdict), check->verdict}, check->reason});
    }
  }
  return table;
}

std::vector<std::pair<std::string, Table>> quote_tables(const Group& group) {
  std::vector<std::pair<std::string, Table>> tables;
  for (const auto& member : group.members) {
    std::vector<const Quote*> rest = member.quotes;
    std::erase_if(rest, [](const Quote* quote) { return quote->step != 0; });
    while (!rest.empty()) {
      const std::string source = rest.front()->source;
      const auto others = std::stable_partition(rest.begin(), rest.end(),
                                                [&](auto* quote) { return quote->source == source; });
      tables.emplace_back(fmt::format("{} beside {}:", member.label, source),
                          quote_table(*member.ladder, {rest.begin(), others}));
      rest.erase(rest.begin(), others);
    }
  }
  return tables;
}

std::string stability_sentence(const Group::Member& member) {
  std::vector<Sample> limits;
  for (const auto& [settings, result] : member.ladder->runs) {
    if (result.values.contains("stable_dt") && result.values.contains("unstable_dt")) {
      limits.push_back({settings.h(), result.values.at("stable_dt")});
    }
  }
  if (limits.size() < 2) return "";
  return fmt::format("The largest stable dt of {} goes as h^{:.2f}.", member.label, fit_slope(limits).value);
}

}  // namespace nsverify
