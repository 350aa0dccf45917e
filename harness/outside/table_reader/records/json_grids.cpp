#include "harness/outside/table_reader/records/json_grids.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/regex.hpp>
#include <cstdint>
#include <nlohmann/json.hpp>

#include "harness/outside/table_reader/cells/heading.hpp"
#include "harness/outside/table_reader/cells/numeral.hpp"

namespace nsverify {
namespace {

// It avoids double, whose conversion serialise.cpp specialises: a program may hold only one definition.
using Tree = nlohmann::basic_json<nlohmann::ordered_map, std::vector, std::string, bool, std::int64_t,
                                  std::uint64_t, long double>;

constexpr int deepest_tree = 20;
constexpr std::size_t largest_json = std::size_t{1} << 20;  // an ordered object takes quadratic time

Tree parse_leniently(std::string text) {
  // This also keeps the parser from a depth at which copying the tree would overflow the stack.
  const auto is_shallow = [](int depth, Tree::parse_event_t, const Tree&) { return depth < deepest_tree; };
  Tree tree = Tree::parse(text, is_shallow, false);
  if (!tree.is_discarded()) return tree;
  std::replace(text.begin(), text.end(), '\'', '"');
  static const boost::regex python_word(
      R"((?<=[\s:,\[])(-?(?:NaN|nan|Infinity|inf)|None|True|False)(?=\s*[,}\]]))");
  static const boost::regex numpy_scalar(R"(\b(?:np|numpy)\.(?:float|int)\d*\(([^()]*)\))");
  static const boost::regex numeric_key(R"(([{,]\s*)(-?[\d.][\d.e+-]*)(?=\s*:))");
  static const boost::regex tuple(R"(\(([-+\d.e, ]+)\))");
  static const boost::regex last_comma(R"(,(?=\s*[}\]]))");
  static const boost::regex next_line(R"(\}\s*\n\s*\{)");
  for (const auto& [from, to] : {std::pair{&numpy_scalar, "$1"},
                                 {&python_word, "\"$1\""},
                                 {&numeric_key, "$1\"$2\""},
                                 {&tuple, "[$1]"},
                                 {&last_comma, ""}})
    text = boost::regex_replace(text, *from, to);
  tree = Tree::parse(text, is_shallow, false);
  // Or a record in each line.
  return tree.is_discarded() ? Tree::parse(fmt::format("[{}]", boost::regex_replace(text, next_line, "},{")),
                                           is_shallow, false)
                             : tree;
}

std::string cell_of(const Tree& value) {
  if (value.is_string()) return value.get<std::string>();
  if (value.is_number_float()) return fmt::format("{}", static_cast<double>(value.get<long double>()));
  return value.is_null() ? "" : value.dump();
}

std::string path_to(const std::string& path, const std::string& key) {
  return path.empty() || key.empty() ? path + key : fmt::format("{} {}", path, key);
}

// The values of a record, of the objects in it, and of its lists.
void add_cells(const Tree& value, const std::string& name, Grid& grid) {
  if (value.is_structured()) {
    for (const auto& item : value.items()) add_cells(item.value(), path_to(name, item.key()), grid);
    return;
  }
  const std::size_t column =
      std::find(grid.headings.begin(), grid.headings.end(), name) - grid.headings.begin();
  if (column > max_table_columns) return;
  if (column == grid.headings.size()) grid.headings.push_back(name);
  grid.rows.back().cells.resize(grid.headings.size());
  grid.rows.back().cells[column] = cell_of(value);
}

Grid from_records(const Tree& records) {
  Grid grid{.layout = "JSON", .form = Form::json};
  for (const Tree& record : records) {
    grid.rows.push_back({.number = static_cast<int>(grid.rows.size()) + 1});
    add_cells(record, "", grid);
  }
  for (auto& row : grid.rows) row.cells.resize(grid.headings.size());
  if (records[0].is_array()) grid.headings.clear();
  return grid;
}

void collect_lists(const Tree& object, const std::string& path,
                   std::vector<std::pair<std::string, const Tree*>>& lists) {
  for (const auto& [key, value] : object.items()) {
    // An object with sizes of its own is another table.
    const auto has_sizes = [](const auto& item) {
      return item.value().is_array() && is_size(role_of(item.key()));
    };
    if (value.is_object() && std::none_of(value.items().begin(), value.items().end(), has_sizes))
      collect_lists(value, path_to(path, key), lists);
    if (value.is_array() && value.size() > 1 && value.back().is_primitive())
      lists.emplace_back(path_to(path, key), &value);
    if (!value.is_array() || role_of(key) != Role::error) continue;
    for (std::size_t i = 0; i < value.size(); ++i) {
      if (value[i].is_array()) lists.emplace_back(fmt::format("{} {}", path_to(path, key), i), &value[i]);
    }
  }
}

// {"h": [...], "error": [...]}. A list that is one short holds rates.
Grid from_lists(const Tree& object) {
  std::vector<std::pair<std::string, const Tree*>> lists;
  collect_lists(object, "", lists);
  Grid grid{.layout = "JSON", .form = Form::json};
  for (const auto& [name, list] : lists) {
    if (grid.rows.empty() && is_size(role_of(name))) grid.rows.resize(list->size());
  }
  for (const auto& [name, list] : lists) {
    const Role role = role_of(name);
    const std::size_t missing = role == Role::rate && list->size() + 1 == grid.rows.size() ? 1 : 0;
    if (list->size() + missing != grid.rows.size() || grid.headings.size() > max_table_columns) {
      if (role == Role::error)
        grid.flaw = fmt::format("1: {} has {} for {}", in_quotes(name), counted(list->size(), "value"),
                                counted(grid.rows.size(), "size"));
      continue;
    }
    grid.headings.push_back(name);
    for (std::size_t row = 0; row < grid.rows.size(); ++row) {
      grid.rows[row].number = static_cast<int>(row) + 1;
      grid.rows[row].cells.push_back(row < missing ? "" : cell_of((*list)[row - missing]));
    }
  }
  return grid;
}

// {"8": 0.1, "16": 0.025}, whose values may be records too.
Grid from_sizes_as_keys(const Tree& object, const std::string& name) {
  Tree records = Tree::array();
  for (const auto& [key, value] : object.items()) {
    const auto size = read_numeral(key);
    const auto holds_a_list = [](const Tree& item) { return item.is_array(); };
    if (!size || value.is_array() || std::ranges::any_of(value, holds_a_list)) return {};
    records.push_back({{size->whole ? "key" : "h", key},
                       {value.is_object() ? ""
                        : name.empty()    ? "error"
                                          : name,
                        value}});
  }
  return records.size() > 1 ? from_records(records) : Grid{};
}

// `labels` are the keys that lead to the tree, and the plain values beside them.
void collect_grids(const Tree& tree, Labels labels, const std::string& key, std::vector<Grid>& grids) {
  if (!tree.is_structured() || tree.empty()) return;
  constexpr std::size_t most_labels = 40;
  if (!key.empty()) labels.insert(labels.begin(), {"", key});
  for (const auto& [name, value] : tree.items()) {
    if (tree.is_object() && value.is_primitive() && role_of(name) != Role::error &&
        !(role_of(name) == Role::rate && value.is_number_float()) && labels.size() < most_labels)
      labels.push_back({name, cell_of(value)});
  }
  const std::size_t before = grids.size();
  Grid grid = tree.is_object() ? from_lists(tree) : Grid{};
  if (grid.rows.empty()) {
    for (const auto& [name, branch] : tree.items())
      collect_grids(branch, labels, tree.is_object() ? name : "", grids);
    if (grids.size() > before) return;
    const auto is_record = [&](const Tree& item) {
      return item.is_structured() && item.type() == tree[0].type();
    };
    if (tree.is_object()) grid = from_sizes_as_keys(tree, key);
    if (tree.is_array() && std::all_of(tree.begin(), tree.end(), is_record)) grid = from_records(tree);
  }
  grid.labels = std::move(labels);
  if (!grid.rows.empty() && grid.columns() > 1) grids.push_back(std::move(grid));
}

// Without the lines around it, such as a sentence or the fences of Markdown.
std::string_view json_part_of(std::string_view text) {
  static const boost::regex opening(R"(^(?:\w+ ?= ?)?[ \t]*(?=\{\s*["'\d]|\[\s*[\[{(]))");
  boost::cmatch match;
  const std::size_t end = text.find_last_of("]}");
  if (end == std::string_view::npos || !boost::regex_search(text.data(), text.data() + end, match, opening))
    return {};
  return {match[0].second, text.data() + end + 1};
}

}  // namespace

std::optional<Grid> json_record(std::string_view text) {
  if (!trim(text).starts_with('{') || text.size() > largest_json) return std::nullopt;
  const Tree tree = parse_leniently(std::string(text));
  return tree.is_object() ? std::optional(from_records(Tree::array({tree}))) : std::nullopt;
}

std::vector<Grid> json_grids(std::string_view text) {
  if (text.size() > largest_json) return {};
  std::vector<Grid> grids;
  const std::string_view part = json_part_of(text);
  collect_grids(parse_leniently(std::string(part)), {}, "", grids);
  // Amid other text, it may be the settings of a run.
  const auto is_an_error = [](const std::string& heading) { return role_of(heading) == Role::error; };
  if (trim(part).size() < trim(text).size())
    std::erase_if(grids, [&](const Grid& grid) { return std::ranges::none_of(grid.headings, is_an_error); });
  return grids;
}

}  // namespace nsverify
