#include "harness/outside/table_reader/roles/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include <numeric>
#include "harness/outside/table_reader/cells/numeral.hpp"
#include "harness/outside/table_reader/records/rate_column.hpp"

namespace nsverify {
namespace {

// The marks that can only be decimal.
std::set<char> decimal_marks(const Grid& grid, std::size_t first, std::size_t end) {
  std::set<char> marks;
  for (const auto& row : grid.rows) {
    for (std::size_t i = first; i < end; ++i) {
      const auto numeral = read_numeral(row.cells[i]);
      if (numeral && numeral->mark != 0 && !numeral->grouped) marks.insert(numeral->mark);
    }
  }
  return marks;
}

// Trailing zeros may be left out, so a number has the digits of the column's longest.
void sharpen_roundings(Column& column) {
  double finest = HUGE_VAL;
  double digits = 0;
  for (std::size_t row = 0; row < column.values.size(); ++row) {
    if (column.roundings[row] == 0 || !std::isnormal(*column.values[row])) continue;
    finest = std::min(finest, column.roundings[row]);
    digits = std::max(
        digits, std::floor(std::log10(std::abs(*column.values[row]) / column.roundings[row] / 2) + 1e-9));
  }
  for (std::size_t row = 0; row < column.values.size(); ++row) {
    if (column.roundings[row] == 0 || !std::isnormal(*column.values[row])) continue;
    const double by_digits = std::pow(10, std::floor(std::log10(std::abs(*column.values[row]))) - digits) / 2;
    column.roundings[row] = std::min(column.roundings[row], std::max(finest, by_digits));
  }
}

Column read_column(const Grid& grid, std::size_t index, const std::set<char>& marks_of_the_table) {
  Column column{.number = static_cast<int>(index) + 1};
  std::set<char> marks = decimal_marks(grid, index, index + 1);
  if (marks.empty()) marks = marks_of_the_table;
  const auto complain = [&](const CutLine& row, std::string_view what) {
    if (column.flaw.empty())
      column.flaw =
          fmt::format("{}: {} in column {} {}", row.number, in_quotes(row.cells[index]), index + 1, what);
  };
  for (const auto& row : grid.rows) {
    const auto numeral = read_numeral(row.cells[index]);
    auto& value = column.values.emplace_back();
    column.roundings.push_back(rounding_of(row.cells[index]));
    if (!numeral) {
      if (!is_blank(row.cells[index])) complain(row, "is not a number");
      continue;
    }
    if (numeral->grouped && numeral->mark == ',' && marks.size() != 1)
      complain(row, "may have a decimal comma or group thousands; write it without the comma");
    const bool groups = numeral->grouped && marks.size() == 1 && !marks.contains(numeral->mark);
    value = groups ? *numeral->grouped : numeral->value;
    column.whole = column.whole && std::isfinite(*value) && *value == std::round(*value);
    column.scientific = column.scientific || numeral->scientific;
    column.plain = column.plain || !numeral->scientific;
    column.integers = column.integers && (numeral->whole || groups);
  }
  sharpen_roundings(column);
  return column;
}

// Such a cell says itself that it counts per side, whatever the heading and --dim say.
void adopt_sides(const Grid& grid, std::size_t index, Column& column) {
  Column sides = column;
  const auto sides_in = [&](const CutLine& row) {
    const auto all = sides_of_grid(row.cells[index]);
    return all.empty() ? std::vector{read_numeral(row.cells[index]).value_or(Numeral{}).side} : all;
  };
  const auto first = sides_in(grid.rows[0]);
  const auto last = sides_in(grid.rows.back());
  for (std::size_t row = 0; row < grid.rows.size(); ++row) {
    const auto own = sides_in(grid.rows[row]);
    if (own[0] == 0 || own.size() != first.size() || own.size() != last.size()) return;
    // The geometric mean of the sides that are refined, in the units of the first of them.
    std::vector<double> growths;
    double unit = 0;
    for (std::size_t axis = own.size(); axis-- > 0;) {
      if (first[axis] == last[axis]) continue;
      growths.push_back(std::log(own[axis] / first[axis]));
      unit = first[axis];
    }
    const double side = growths.empty() ? own[0]
                                        : unit * std::exp(std::reduce(growths.begin(), growths.end()) /
                                                          static_cast<double>(growths.size()));
    sides.values[row] = std::abs(side / std::round(side) - 1) < 1e-9 ? std::round(side) : side;
  }
  if (grid.rows.size() < 2 || sides.is_constant()) return;
  sides.of_grids = sides.integers = true;
  sides.role = Role::per_side;
  column = std::move(sides);
}

// 0, 1, 2, ... or 1, 2, 3, ... in any order.
bool counts_the_rows(const Column& column) {
  if (!column.whole) return false;
  auto values = column.present();
  std::sort(values.begin(), values.end());
  const auto skips = [](double a, double b) { return b != a + 1; };
  return (values[0] == 0 || (values[0] == 1 && values.size() > 2)) &&
         std::adjacent_find(values.begin(), values.end(), skips) == values.end();
}

bool falls_as_an_error(const Column& column) {
  auto values = column.present();
  if (column.whole || values.size() < 3) return false;
  if (values.front() < values.back()) std::reverse(values.begin(), values.end());
  return std::is_sorted(values.rbegin(), values.rend()) && values.back() > 0 && values.back() < 0.5 &&
         values.front() > 2.5 * values.back();
}

// A column is a rate by its numbers, whatever its heading: "CR" may be an element, and "L2" stand over a
// rate.
Role role_by_numbers(const Grid& grid, std::size_t index, const Column& column, bool spanned) {
  if (column.role == Role::rate) {
    const bool may_be_errors = falls_as_an_error(column) || (same_name(column.name, "CR") && !column.whole);
    return !column.has_open_end() && may_be_errors && !holds_rates(grid, index) ? Role::unknown : Role::rate;
  }
  const bool is_open = column.role == Role::unknown || spanned;
  // An error may lack a level, too.
  const bool may_lack_a_level = column.has_heading && !spanned && falls_as_an_error(column);
  if (is_open && column.has_open_end() && !may_lack_a_level)
    return holds_rates(grid, index) ? Role::rate : column.role;
  const bool may_be = is_open || (column.role == Role::error && column.has_open_end());
  return may_be && holds_rates_to_the_digit(grid, index) ? Role::rate : column.role;
}

// "mesh" may stand over 8, 16 and 32 cells.
void find_counts_under_mesh(std::vector<Column>& columns) {
  if (std::ranges::any_of(columns, is_size, &Column::role)) return;
  for (Column& column : columns) {
    const auto values = column.present();
    const std::string name = lower_case(column.name);
    if (column.role == Role::index && column.integers && (name == "mesh" || name == "grid") &&
        std::ranges::max(values) - std::ranges::min(values) > 2.0 * static_cast<double>(values.size()))
      column.role = Role::total;
  }
}

}  // namespace

bool Column::is_degree() const {
  constexpr double highest = 64;
  const auto numbers = present();
  return integers && names_a_degree(name) && numbers.size() == values.size() &&
         std::ranges::min(numbers) >= 0 && std::ranges::max(numbers) <= highest;
}

std::string Column::as_an_option() const {
  const std::string quoted = in_quotes(name);
  return quoted.size() == name.size() + 2 && name.find('\'') == std::string::npos && !name.starts_with('-')
             ? quoted
             : std::to_string(number);
}

bool Column::has_open_end() const {
  const auto is_empty = [](std::optional<double> value) { return !value || !std::isnormal(*value); };
  return !values.empty() && (is_empty(values.front()) || is_empty(values.back()));
}

bool Column::is_consecutive() const {
  const auto numbers = present();
  const std::set<double> distinct(numbers.begin(), numbers.end());
  return whole && distinct.size() > 1 &&
         *distinct.rbegin() - *distinct.begin() + 1 == static_cast<double>(distinct.size());
}

std::vector<double> Column::present() const {
  std::vector<double> numbers;
  for (const auto& value : values) {
    if (value) numbers.push_back(*value);
  }
  return numbers;
}

bool Column::is_constant() const {
  const auto numbers = present();
  return numbers.size() > 1 && std::count(numbers.begin(), numbers.end(), numbers[0]) == std::ssize(numbers);
}

std::vector<Column> columns_of(const Grid& grid) {
  const std::set<char> marks = decimal_marks(grid, 0, grid.columns());
  std::vector<Column> columns;
  for (std::size_t i = 0; i < grid.columns(); ++i) {
    Column column = read_column(grid, i, marks);
    if (!grid.headings.empty()) column.name = grid.headings[i];
    column.has_heading = !column.name.empty();
    column.role = role_of(column.name);
    adopt_sides(grid, i, column);
    if (column.present().empty() && (column.role != Role::error || column.flaw.empty() || i == 0 ||
                                     lower_case(column.name).ends_with("norm")))
      continue;
    // One heading may span a column and its rates, or an index and the cells.
    const bool spanned = i > 0 && column.has_heading && column.name == grid.headings[i - 1];
    const bool spans = column.has_heading && i + 1 < grid.columns() && column.name == grid.headings[i + 1];
    const bool is_open = column.role == Role::unknown || spanned || spans || lower_case(column.name) == "n";
    column.role = role_by_numbers(grid, i, column, spanned);
    const bool leads_to_a_size =
        i + 1 < grid.columns() && !grid.headings.empty() && is_size(role_of(grid.headings[i + 1]));
    if (is_open && columns.empty() && !column.present().empty() && counts_the_rows(column) &&
        (column.role != Role::per_side || leads_to_a_size || column.present()[0] == 0))
      column.role = Role::index;
    if (!column.has_heading || (column.role == Role::index && spans) ||
        (column.role == Role::rate && spanned))
      column.name = fmt::format("column {}", i + 1);
    const auto has_its_name = [&](const Column& other) { return other.name == column.name; };
    if (std::any_of(columns.begin(), columns.end(), has_its_name))
      column.name += fmt::format(" (column {})", i + 1);
    columns.push_back(std::move(column));
  }
  find_counts_under_mesh(columns);
  return columns;
}

}  // namespace nsverify
