#include "harness/outside/table_reader/records/orientation.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "harness/outside/table_reader/cells/heading.hpp"
#include "harness/outside/table_reader/cells/named_values.hpp"
#include "harness/outside/table_reader/cells/numeral.hpp"

namespace nsverify {
namespace {

bool has_label(const CutLine& row) {
  return !read_numeral(row.cells[0]) && !row.cells[0].empty();
}

// Errors change in this way from level to level.
bool changes_steadily(const std::vector<double>& values) {
  std::vector<double> steps;
  for (std::size_t i = 1; i < values.size(); ++i) steps.push_back(std::log(values[i - 1] / values[i]));
  return steps.size() > 1 && std::ranges::all_of(steps, [&](double step) {
           return std::abs(step) > 0.2 && step / steps.back() > 0.6 && step / steps.back() < 1.6;
         });
}

// What each column is, for the table that is turned.
struct ColumnKinds {
  std::size_t labels = 0;  // the columns before the first level
  std::vector<std::size_t> levels{};
  std::vector<std::size_t> rates{};  // one for each level but the first, or none
};

std::vector<double> numbers_at(const CutLine& row, const std::vector<std::size_t>& columns) {
  std::vector<double> numbers;
  for (const std::size_t column : columns) {
    if (const auto numeral = read_numeral(row.cells[column])) numbers.push_back(numeral->value);
  }
  return numbers;
}

// Whether its rates are those of halving, between the errors of its own row.
bool has_rates_along(const CutLine& row, const ColumnKinds& parts) {
  const auto errors = numbers_at(row, parts.levels);
  const auto rates = numbers_at(row, parts.rates);
  for (std::size_t i = 0; i < rates.size() && errors.size() == rates.size() + 1; ++i) {
    if (!(std::abs(std::log2(errors[i] / errors[i + 1]) - rates[i]) < 0.06)) return false;
  }
  return !rates.empty() && errors.size() == rates.size() + 1;
}

// Rates may stand between errors that have exponents, or after each but the first.
ColumnKinds parts_by_numbers(const CutLine& row) {
  ColumnKinds all;
  while (all.labels < row.cells.size() && !read_numeral(row.cells[all.labels])) ++all.labels;
  ColumnKinds mixed = all;
  for (std::size_t i = all.labels; i < row.cells.size(); ++i) {
    const auto numeral = read_numeral(row.cells[i]);
    if (!numeral) continue;
    all.levels.push_back(i);
    (numeral->scientific ? mixed.levels : mixed.rates).push_back(i);
  }
  if (has_rates_along(row, mixed)) return mixed;
  return mixed.levels.size() > 2 && mixed.rates.size() + 1 == mixed.levels.size() &&
                 !changes_steadily(numbers_at(row, all.levels))
             ? mixed
             : all;
}

Grid turned(const Grid& grid, const ColumnKinds& parts) {
  Grid result{.layout = grid.layout + ", with a level in each column",
              .rows = std::vector<CutLine>(parts.levels.size()),
              .flaw = grid.flaw,
              .headings_line = grid.headings_line,
              .form = grid.form,
              .is_turned = true,
              .remarks = grid.remarks};
  const auto add_column = [&](const std::string& heading, auto cell_at) {
    result.headings.push_back(heading);
    for (std::size_t level = 0; level < parts.levels.size(); ++level)
      result.rows[level].cells.push_back(cell_at(level));
  };
  Strings labels(parts.labels);
  for (const auto& row : grid.rows) {
    // An empty label repeats the one above, and a row of rates follows its errors.
    for (std::size_t i = 0; i < parts.labels; ++i)
      labels[i] = row.cells[i].empty() ? labels[i] : row.cells[i];
    std::string name = trim(join(labels, " "));
    if (parts.labels == 1 && !grid.headings.empty() && !grid.headings[0].empty() && read_numeral(name)) {
      const std::string setting = grid.headings[0] + "=" + name;
      if (role_of(setting) == Role::unknown) name = setting;
    }
    add_column(name, [&](std::size_t level) { return row.cells[parts.levels[level]]; });
    const bool has_bracketed = !row.bracketed.empty();
    if (!has_bracketed && numbers_at(row, parts.rates).empty()) continue;
    add_column(trim(name + " rate"), [&](std::size_t level) {
      if (has_bracketed)
        return row.bracketed.contains(parts.levels[level]) ? row.bracketed.at(parts.levels[level]) : "";
      return level > 0 ? row.cells[parts.rates[level - 1]] : "";
    });
  }
  for (auto& row : result.rows) row.number = grid.rows.back().number;
  result.rows[0].number = grid.rows[0].number;
  return result;
}

// Headings such as "n=8" and "n=16", which may stand over an error and its rate.
std::optional<Grid> turned_by_headings(const Grid& grid) {
  ColumnKinds parts;
  std::string size;
  Strings sizes;
  for (std::size_t i = 0; i < grid.headings.size(); ++i) {
    auto values = named_values(grid.headings[i]);
    if (values.size() == 1 && !is_size(role_of(values[0].name)))
      values[0].name = trim(grid.headings[i].substr(0, grid.headings[i].find('=')));  // nx=ny=8
    const bool is_sized =
        values.size() == 1 && is_size(role_of(values[0].name)) && (size.empty() || values[0].name == size);
    const bool is_rate = role_of(grid.headings[i]) == Role::rate ||
                         (is_sized && !sizes.empty() && values[0].numeral == sizes.back());
    if (is_rate && !sizes.empty()) {
      if (parts.rates.size() + 1 < sizes.size()) parts.rates.push_back(i);
    } else if (is_sized) {
      if (sizes.empty()) parts.labels = i;
      size = values[0].name;
      sizes.push_back(values[0].numeral);
      parts.levels.push_back(i);
    }
  }
  const auto names_a_size_too = [&](const std::string& heading) { return is_size(role_of(heading)); };
  if (sizes.size() < 2 || parts.labels == 0 || std::ranges::any_of(grid.headings, names_a_size_too))
    return std::nullopt;
  if (parts.rates.size() + 1 != sizes.size()) parts.rates.clear();
  Grid result = turned(grid, parts);
  result.headings.insert(result.headings.begin(), size);
  for (std::size_t i = 0; i < sizes.size(); ++i)
    result.rows[i].cells.insert(result.rows[i].cells.begin(), sizes[i]);
  return result;
}

// The word in the corner of a table whose headings are sizes.
bool is_a_corner(const std::string& cell) {
  const std::string words = " method scheme norm variable quantity field element case solver ";
  return cell.empty() || words.find(" " + join(words_of(cell), "") + " ") != std::string::npos;
}

// A sentence that commas have cut: its label ends in an error, or words stand between its numbers.
bool is_prose(const CutLine& row, const ColumnKinds& parts) {
  const std::string& label = row.cells[0];
  const auto is_a_phrase = [](const std::string& cell) {
    return cell.find(' ') != std::string::npos && !read_numeral(cell);
  };
  return (parts.labels > 0 && label.find('=') == std::string::npos &&
          read_numeral(label.substr(label.rfind(' ') + 1)).value_or(Numeral{}).scientific &&
          label.find('.') != std::string::npos) ||
         std::any_of(row.cells.begin() + parts.levels.front(), row.cells.begin() + parts.levels.back(),
                     is_a_phrase);
}

bool starts_with_a_count(const CutLine& row) {
  return read_numeral(row.cells[0]).value_or(Numeral{}).whole;
}

ColumnKinds parts_of_fullest_row(const Grid& grid) {
  const auto count_numbers = [](const CutLine& row) {
    return std::count_if(row.cells.begin(), row.cells.end(), read_numeral);
  };
  return parts_by_numbers(*std::ranges::max_element(grid.rows.rbegin(), grid.rows.rend(), {}, count_numbers));
}

// With `has_sizes`, the first row holds them.
Grid turned_with_sizes(const Grid& grid, const ColumnKinds& parts, bool has_sizes) {
  Grid result = turned(grid, parts);
  if (has_sizes)
    result.headings[0] =
        starts_with_a_count(result.rows[0]) && starts_with_a_count(result.rows.back()) ? "n" : "h";
  if (std::ranges::count(result.headings, "") == std::ssize(result.headings)) result.headings.clear();
  return result;
}

// Each time that a level of the log prints an error.
ColumnKinds turns_of_log(const Grid& grid) {
  ColumnKinds parts;
  for (std::size_t i = 0; i < grid.columns(); ++i) {
    if (role_of(grid.headings[i]) == Role::error) parts.levels.push_back(i);
  }
  parts.labels = parts.levels.empty() ? 0 : parts.levels[0];
  return parts;
}

}  // namespace

Grid upright(Grid grid) {
  if (grid.rows.size() > max_table_columns / 2 || grid.columns() < 2) return grid;
  if (auto result = turned_by_headings(grid); result && has_label(grid.rows[0])) return *result;
  if (grid.rows.size() < 2 || !std::ranges::all_of(grid.rows, has_label) ||
      !is_size(role_of(grid.rows[0].cells[0])) || grid.rows[0].cells[0] == grid.rows[1].cells[0])
    return grid;
  ColumnKinds parts{.labels = 1};
  for (std::size_t i = 1; i < grid.columns(); ++i) parts.levels.push_back(i);
  return turned(grid, parts);
}

Grid upright_by_numbers(Grid grid, bool rates) {
  if (grid.names_a_size() || grid.rows.size() > max_table_columns / 2 || grid.rows[0].gathered ||
      !grid.rows[0].names.empty() || grid.form == Form::lists || grid.is_turned)
    return grid;
  const ColumnKinds parts = parts_of_fullest_row(grid);
  if (parts.labels > 0 &&
      std::ranges::all_of(grid.rows, [&](const CutLine& row) { return has_rates_along(row, parts); }))
    return turned(grid, parts);
  const bool has_sizes = parts.labels > 0 && is_a_corner(grid.rows[0].cells[0]);
  std::set<std::string> names;
  std::vector<double> first_column;
  std::size_t steady = 0;
  for (const auto& row : grid.rows) {
    const auto numbers = numbers_at(row, parts.levels);
    if (!numbers.empty()) first_column.push_back(numbers[0]);
    steady += changes_steadily(numbers) || role_of(row.cells[0]) == Role::rate ? 1 : 0;
    names.insert(
        join({row.cells.begin(), row.cells.begin() + static_cast<std::ptrdiff_t>(parts.labels)}, " "));
  }
  const bool are_named = parts.labels > 0 && names.size() > std::min<std::size_t>(1, grid.rows.size() - 1);
  const auto is_an_error = [](const std::string& name) { return role_of(name) == Role::error; };
  const std::set headings(grid.headings.begin(), grid.headings.end());
  if (parts.levels.size() < 3 || std::ranges::count_if(headings, is_an_error) > 1 ||
      std::ranges::all_of(grid.rows, starts_with_a_count) || is_prose(grid.rows.back(), parts))
    return grid;

  const bool says_so = are_named && (std::ranges::all_of(names, is_an_error) || (has_sizes && steady > 1) ||
                                     (rates && grid.headings.empty()));
  const bool looks_so =
      steady == grid.rows.size() && (are_named || parts.levels.size() > 3 || grid.rows.size() > 2) &&
      (!changes_steadily(first_column) || (are_named && grid.headings.empty() && parts.levels.size() > 3));
  return says_so || looks_so ? turned_with_sizes(grid, parts, has_sizes) : grid;
}

Grid turned_across(Grid grid, std::size_t levels) {
  if (grid.is_turned || grid.form == Form::lists) return grid;
  if (auto result = turned_by_headings(grid)) return *result;
  ColumnKinds parts = grid.form == Form::log ? turns_of_log(grid) : parts_of_fullest_row(grid);
  const auto heading = [&](std::size_t column) { return grid.headings.empty() ? "" : grid.headings[column]; };
  std::erase_if(parts.levels,
                [&](std::size_t column) { return role_of(heading(column)) == Role::rate && column > 0; });
  // A first column of numbers names the rows if they are whole, or if the sizes leave it over.
  const bool has_one_over = levels > 0 && parts.levels.size() % levels == 1 && !heading(0).empty();
  if (parts.labels == 0 && !parts.levels.empty() && role_of(heading(0)) != Role::error &&
      (has_one_over || (grid.rows.size() > 1 && std::ranges::all_of(grid.rows, starts_with_a_count)))) {
    parts.labels = 1;
    parts.levels.erase(parts.levels.begin());
  }
  if (parts.levels.size() < 2 || grid.rows.size() > max_table_rows) return grid;
  if (parts.rates.size() + 1 != parts.levels.size()) parts.rates.clear();
  return turned_with_sizes(grid, parts,
                           parts.labels > 0 && grid.rows.size() > 1 && is_a_corner(grid.rows[0].cells[0]));
}

bool has_sizes_in_headings(const Grid& grid) {
  return turned_by_headings(grid).has_value();
}

bool repeats_as_levels_do(const Grid& grid) {
  if (grid.form != Form::log || grid.is_turned) return false;
  auto turns = turns_of_log(grid).levels;
  if (turns.empty()) return false;
  const std::string name = grid.headings[turns[0]];
  std::erase_if(turns, [&](std::size_t column) { return grid.headings[column] != name; });
  std::vector<double> firsts;
  for (const CutLine& row : grid.rows) {
    const auto values = numbers_at(row, turns);
    if (!changes_steadily(values)) return false;
    firsts.push_back(values[0]);
  }
  return !changes_steadily(firsts);
}

}  // namespace nsverify
