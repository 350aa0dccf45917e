#include "harness/outside/table_reader/records/named_records.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "harness/outside/table_reader/cells/heading.hpp"
#include "harness/outside/table_reader/cells/named_values.hpp"
#include "harness/outside/table_reader/cells/numeral.hpp"

namespace nsverify {
namespace {

constexpr std::size_t most_kinds_of_record = 20;

using Records = std::vector<CutLine*>;

// A value that is no number stays if its name has had one, so that it is reported and not dropped.
CutLine record_in(const std::string& line, int number, std::set<std::string>& numeric_names) {
  CutLine record{.number = number};
  for (auto& value : named_texts(line)) {
    if (!value.readable && !numeric_names.contains(value.name)) continue;
    if (record.cells.size() > max_table_columns) break;
    if (record.cells.empty() && read_numeral(trim(value.lead)).value_or(Numeral{}).whole) {
      record.names.emplace_back("first number");
      record.cells.push_back(trim(value.lead));
    }
    numeric_names.insert(value.name);
    record.names.push_back(std::move(value.name));
    record.cells.push_back(std::move(value.text));
  }
  return record;
}

// The first level has no rates, and must have the others' shape all the same.
void align_rates(const Records& records) {
  const auto rates_of = [](const CutLine* record) {
    return std::count_if(record->names.begin(), record->names.end(),
                         [](const auto& name) { return role_of(name) == Role::rate; });
  };
  const CutLine* last = records.back();
  if (records.size() < 2 || rates_of(records[0]) > 0 || rates_of(last) == 0) return;
  CutLine& first = *records[0];
  for (std::size_t i = 0; i < last->names.size() && i <= first.names.size(); ++i) {
    if (role_of(last->names[i]) != Role::rate) continue;
    first.names.insert(first.names.begin() + i, last->names[i]);
    first.cells.insert(first.cells.begin() + i, "");
  }
}

}  // namespace

std::vector<CutLine> named_records(const Strings& lines) {
  std::vector<CutLine> records;
  std::set<std::string> numeric_names;
  for (int i = 0; i < std::ssize(lines); ++i) {
    CutLine record = record_in(lines[i], i + 1, numeric_names);
    if (record.cells.size() > 1) records.push_back(std::move(record));
  }
  std::map<std::string, Records> kinds;
  for (CutLine& record : records) {
    const auto is_a_size = [](const auto& name) { return is_size(role_of(name)); };
    if ((kinds.size() < most_kinds_of_record || kinds.contains(record.names[0])) &&
        std::any_of(record.names.begin(), record.names.end(), is_a_size))
      kinds[record.names[0]].push_back(&record);
  }
  for (const auto& [name, kind] : kinds) align_rates(kind);
  return records;
}

}  // namespace nsverify
