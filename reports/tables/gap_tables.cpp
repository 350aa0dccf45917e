#include "reports/tables/gap_tables.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "reports/groups/notation.hpp"

namespace nsverify {
namespace {

struct Gap {
  Table::Column column;
  std::string quantity;
  std::string text;
};

struct SetUp {
  const Group* group;
  std::string name;
  std::vector<Gap> gaps{};
};

std::map<std::string, std::vector<SetUp>> set_ups_by_source(const std::vector<Group>& groups) {
  std::map<std::string, std::vector<SetUp>> found;
  for (const auto& group : groups) {
    const std::string& title = group.first().title.empty() ? group.title : group.first().title;
    for (const auto& [ladder, label, checks, quotes, label_parts] : group.members) {
      std::map<std::string, SetUp> own;
      for (const Quote* quote : quotes) {
        const Run& run = ladder->runs[quote->level];
        if (quote->kind != "published" || quote->step != 0 || !run.result.values.contains(quote->quantity))
          continue;
        const SetUp empty{&group, group.members.size() > 1 ? fmt::format("{}, {}", title, label) : title};
        const std::string level = ", h = " + h_label(run.settings);
        own.try_emplace(quote->source, empty)
            .first->second.gaps.push_back(
                {{.heading = quote->quantity + level,
                  .shown = brief_notation_of(*ladder, quote->quantity) + with_symbols(level)},
                 quote->quantity,
                 deviation_text(run.result.values.at(quote->quantity), quote->value)});
      }
      for (auto& [source, set_up] : own) found[source].push_back(std::move(set_up));
    }
  }
  return found;
}

Table table_of(const std::vector<SetUp>& set_ups) {
  Table table{{{"set-up", Table::Align::left}}};
  for (const auto& set_up : set_ups) table.rows.push_back({set_up.name});
  Strings quantities;
  for (const Gap& first : set_ups.front().gaps) {
    Strings column;
    for (const auto& set_up : set_ups) {
      const auto gap = std::ranges::find_if(
          set_up.gaps, [&](const Gap& other) { return other.column.heading == first.column.heading; });
      if (gap != set_up.gaps.end()) column.push_back(gap->text);
    }
    if (column.size() < set_ups.size()) continue;
    table.columns.push_back(first.column);
    quantities.push_back(first.quantity);
    for (std::size_t row = 0; row < column.size(); ++row) table.rows[row].emplace_back(column[row]);
  }
  table.note = brief_notation_note(set_ups.front().group->first(), quantities);
  return table;
}

}  // namespace

std::string deviation_text(double ours, double theirs) {
  const double percent = 100 * (ours / theirs - 1);
  if (percent != 0 && std::abs(percent) < 1e-3) return fmt::format("{:+.0e}%", percent);
  return fmt::format("{:+.{}f}%", percent, std::abs(percent) < 0.02 ? 4 : 2);
}

std::vector<std::pair<std::string, Table>> gap_tables(const std::vector<Group>& groups) {
  std::vector<std::pair<std::string, Table>> tables;
  for (const auto& [source, set_ups] : set_ups_by_source(groups)) {
    if (set_ups.front().group == set_ups.back().group) continue;
    if (Table table = table_of(set_ups); table.columns.size() > 1)
      tables.emplace_back(fmt::format("The relative difference of each set-up from {}:", source),
                          std::move(table));
  }
  return tables;
}

}  // namespace nsverify
