#include "reports/tables/profile_tables.hpp"

#include "harness/judging/profile_bands.hpp"

namespace nsverify {

Table profile_table(const Group& group) {
  constexpr auto left = Table::Align::left;
  Table table{.columns = {{"profile", left},
                          {group.member_heading(), left},
                          {"stations"},
                          {"with an uncertainty"},
                          {"largest uncertainty"},
                          {"at", left}},
              .key_columns = 2};
  for (const std::string& name : group.first().profiles) {
    for (const auto& member : group.members) {
      const std::vector<Station> band = band_of(*member.ladder, name);
      const auto known =
          std::ranges::count_if(band, [](const Station& station) { return station.uncertainty.has_value(); });
      Table::Row& row = table.rows.emplace_back(
          Table::Row{name, member.label, std::to_string(band.size()), std::to_string(known)});
      if (const Station* worst = least_certain(band)) {
        row.emplace_back(fmt::format("{:.2g}", *worst->uncertainty));
        row.emplace_back(fmt::format(
            "{} = {:.4g}", member.ladder->runs.back().result.profiles.at(name).coordinate, worst->position));
      }
    }
  }
  return table;
}

}  // namespace nsverify
