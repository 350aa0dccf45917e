#include "reports/tables/data_sheet.hpp"

#include <algorithm>

namespace nsverify {

Table data_sheet_table(const std::vector<DataSheet>& sheets) {
  Table table{{{"", Table::Align::left}}};
  for (const DataSheet& sheet : sheets) {
    table.columns.push_back({sheet.scheme, Table::Align::left});
    // A row that the schemes before had not goes after its predecessor.
    auto next = table.rows.begin();
    for (const auto& [name, value, verdict, reason, is_judged] : sheet.rows) {
      auto row = std::ranges::find(table.rows, name, [](const Table::Row& cells) { return cells[0].text; });
      if (row == table.rows.end()) row = table.rows.insert(next, {name});
      row->resize(table.columns.size());
      row->back() = is_judged && verdict
                        ? Table::Cell(fmt::format("{}: {}", to_string(*verdict), value), *verdict)
                        : value;
      next = std::next(row);
    }
  }
  return table;
}

}  // namespace nsverify
