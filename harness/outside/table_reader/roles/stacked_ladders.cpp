#include "harness/outside/table_reader/roles/stacked_ladders.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "harness/outside/table_reader/cells/numeral.hpp"
#include "harness/outside/table_reader/roles/columns.hpp"

namespace nsverify {
namespace {

using Rows = std::vector<std::size_t>;
using Parts = std::vector<Rows>;

class Stack {
 public:
  Stack(const Grid& grid, const std::optional<std::string>& size, bool in_degree)
      : grid_(grid), columns_(columns_of(grid)), key_(find_key(size, in_degree)) {
    for (std::size_t i = 0; i < grid.columns(); ++i) {
      const auto column = std::ranges::find(columns_, i + 1, &Column::number);
      const bool is_text = column == columns_.end() || !column->flaw.empty();
      const bool is_a_result = !is_text && (column->role == Role::error || column->role == Role::effort ||
                                            (column->role == Role::rate && !column->integers));
      if (!is_a_result && (is_text || &*column != key_)) label_columns_.push_back(i);
    }
  }

  std::vector<Grid> ladders() const {
    Rows all(grid_.rows.size());
    std::iota(all.begin(), all.end(), 0);
    Parts parts = by_restarts();
    if (parts.empty()) parts = by_labels();
    if (parts.empty()) parts = by_errors();
    if (parts.empty()) parts = {all};
    std::vector<Grid> ladders;
    for (const Rows& rows : parts) ladders.push_back(part_of(rows));
    return ladders;
  }

 private:
  // What changes along a ladder, from row to row if anything does.
  const Column* find_key(const std::optional<std::string>& size, bool in_degree) const {
    const Column* best = nullptr;
    std::pair<int, bool> best_rank{};
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const Column& column = columns_[i];
      if (column.present().size() < grid_.rows.size() || column.is_constant()) continue;
      const bool is_named = size && (same_name(*size, column.name) || *size == std::to_string(column.number));
      const bool may_be = i < 3 && column.role == Role::unknown && !column.is_degree() &&
                          (column.integers || (i == 0 && !column.has_heading));
      const int kind = is_named                          ? 5
                       : in_degree && column.is_degree() ? 4
                       : is_size(column.role)            ? 3
                       : column.role == Role::index      ? 2
                       : may_be                          ? 1
                                                         : 0;
      // Unknowns grow with the degree too.
      const std::pair rank(2 * kind + (column.values[0] != column.values[1] ? 1 : 0),
                           column.role != Role::total);
      if (kind > 0 && rank > best_rank) std::tie(best, best_rank) = std::pair(&column, rank);
    }
    return best;
  }

  // The result is empty unless the rows have one label. It may stand in only one of them.
  std::string label_of(const Rows& rows, std::size_t column) const {
    std::set<std::string> texts;
    for (const std::size_t row : rows) {
      if (!is_blank(grid_.rows[row].cells[column])) texts.insert(grid_.rows[row].cells[column]);
    }
    return texts.size() == 1 ? *texts.begin() : "";
  }

  bool are_labelled(const Parts& parts) const {
    return std::ranges::any_of(label_columns_, [&](std::size_t column) {
      std::set<std::string> labels;
      for (const Rows& rows : parts) labels.insert(label_of(rows, column));
      return labels.size() > 1 && !labels.contains("");
    });
  }

  template <class Starts>
  Parts cut_where(Starts starts) const {
    Parts parts{{0}};
    for (std::size_t row = 1; row < grid_.rows.size(); ++row) {
      if (starts(row)) parts.emplace_back();
      parts.back().push_back(row);
    }
    return parts;
  }

  static bool all_have(const Parts& parts, std::size_t rows) {
    return parts.size() > 1 &&
           std::ranges::all_of(parts, [&](const Rows& part) { return part.size() >= rows; });
  }

  // A row for comparison may stand among the ladders.
  static bool are_ladders(const Parts& parts) {
    const auto single = std::ranges::count(parts, 1, &Rows::size);
    return all_have(parts, 2) ||
           (single == 1 && parts.size() > 2 && std::ranges::count(parts, 2, &Rows::size) == 0);
  }

  bool repeats_a_size() const {
    const auto sizes = key_->present();
    return std::set(sizes.begin(), sizes.end()).size() < sizes.size();
  }

  bool may_hold_errors(const Column& column) const {
    return &column != key_ && (column.role == Role::error || (column.role == Role::unknown && !column.whole));
  }

  const Column* first_errors() const {
    const auto errors =
        std::ranges::find_if(columns_, [&](const Column& column) { return may_hold_errors(column); });
    return errors == columns_.end() ? nullptr : &*errors;
  }

  // Rows of one ladder in any order give errors that fall with the size.
  bool zigzags(const Column& errors) const {
    if (!may_hold_errors(errors)) return false;
    std::map<double, double> by_size;
    for (std::size_t row = 0; row < grid_.rows.size(); ++row)
      by_size[*key_->values[row]] = std::abs(errors.values[row].value_or(0));
    std::vector<double> values;
    values.reserve(by_size.size());
    for (const auto& [size, error] : by_size) values.push_back(error);
    return !std::ranges::is_sorted(values) && !std::ranges::is_sorted(values, std::greater<>());
  }

  Parts by_restarts() const {
    if (key_ == nullptr || key_->values[0] == key_->values[1]) return {};
    const auto& sizes = key_->values;
    const Parts parts = cut_where([&](std::size_t row) {
      return sizes[0] < sizes[1] ? sizes[row] <= sizes[row - 1] : sizes[row] >= sizes[row - 1];
    });
    return (all_have(parts, 2) && are_labelled(parts)) ||
                   (all_have(parts, 3) &&
                    (repeats_a_size() || key_->name == stated_sizes_heading ||
                     std::ranges::any_of(columns_, [&](const Column& column) { return zigzags(column); })))
               ? parts
               : Parts{};
  }

  Parts grouped_by(const std::vector<std::size_t>& columns) const {
    std::map<Strings, std::size_t> places;
    Parts parts;
    Strings labels(columns.size());
    for (std::size_t row = 0; row < grid_.rows.size(); ++row) {
      for (std::size_t i = 0; i < columns.size(); ++i) {
        if (const std::string& cell = grid_.rows[row].cells[columns[i]]; !is_blank(cell)) labels[i] = cell;
      }
      const auto [place, is_new] = places.try_emplace(labels, parts.size());
      if (is_new) parts.emplace_back();
      parts[place->second].push_back(row);
    }
    return parts;
  }

  // Where no size repeats, only the degree sets ladders apart: other labels may be remarks.
  Parts by_labels() const {
    std::vector<std::vector<std::size_t>> choices;
    std::vector<std::size_t> together;
    for (const std::size_t column : label_columns_) {
      const bool is_a_degree = degree_among({{heading_of(column), grid_.rows[0].cells[column]}}).has_value();
      const bool may_part =
          is_a_degree ||
          (key_ != nullptr ? repeats_a_size() : !read_numeral(grid_.rows[0].cells[column]) && column == 0);
      if (!may_part || !are_ladders(grouped_by({column}))) continue;
      choices.push_back({column});
      const auto numbers = std::ranges::find(columns_, column + 1, &Column::number);
      if (numbers == columns_.end() || (!is_size(numbers->role) && numbers->role != Role::index))
        together.push_back(column);
    }
    choices.push_back(together);
    for (const auto& columns : choices) {
      Parts parts = grouped_by(columns);
      const auto has_distinct_sizes = [&](const Rows& rows) {
        std::set<double> sizes;
        return key_ == nullptr || std::ranges::all_of(rows, [&](std::size_t row) {
                 return sizes.insert(*key_->values[row]).second;
               });
      };
      if (are_ladders(parts) && std::ranges::all_of(parts, has_distinct_sizes)) return parts;
    }
    return {};
  }

  // Without sizes, a ladder starts where the errors jump up between two falls.
  Parts by_errors() const {
    const Column* errors = first_errors();
    if (key_ != nullptr || errors == nullptr) return {};
    const auto error = [&](std::size_t row) {
      return row < grid_.rows.size() ? std::abs(errors->values[row].value_or(NAN)) : NAN;
    };
    const Parts parts = cut_where([&](std::size_t row) {
      return error(row) > 1.5 * error(row - 1) && error(row) > 1e-9 && error(row - 2) > error(row - 1) &&
             error(row) > 1.5 * error(row + 1);
    });
    return all_have(parts, 3) ? parts : Parts{};
  }

  std::string heading_of(std::size_t column) const {
    return grid_.headings.empty() ? "" : grid_.headings[column];
  }

  Grid part_of(const Rows& rows) const {
    Grid part{grid_.layout,
              grid_.headings,
              {},
              grid_.flaw,
              {},
              rows[0] == 0 ? grid_.headings_line : 0,
              {},
              grid_.form,
              grid_.is_turned,
              grid_.remarks};
    if (rows.size() == grid_.rows.size()) part.overall_rates = grid_.overall_rates;
    for (const std::size_t row : rows) part.rows.push_back(grid_.rows[row]);
    for (const std::size_t column : label_columns_) {
      const std::string label = label_of(rows, column);
      if (label.empty()) continue;
      const Labels inner = read_numeral(label) ? Labels{} : labels_in(label);
      const bool says_its_name = label.find('=') != std::string::npos && !inner.empty();
      part.labels.push_back(says_its_name ? inner[0] : Label{heading_of(column), label});
      // A label in one row would be a level that the others lack.
      for (auto& row : part.rows) row.cells[column] = label;
    }
    part.labels.insert(part.labels.end(), grid_.labels.begin(), grid_.labels.end());
    return part;
  }

  const Grid& grid_;
  std::vector<Column> columns_;
  const Column* key_;
  std::vector<std::size_t> label_columns_;  // of the grid
};

// It cuts the grid where the first size's heading comes again, over other sizes.
std::vector<Grid> side_by_side_in(const Grid& grid) {
  const auto size =
      std::ranges::find_if(grid.headings, [](const auto& heading) { return is_size(role_of(heading)); });
  std::vector<std::ptrdiff_t> starts;
  bool differ = false;
  for (auto heading = size; heading != grid.headings.end(); ++heading) {
    if (*heading != *size) continue;
    starts.push_back(heading - grid.headings.begin());
    differ = differ || std::ranges::any_of(grid.rows, [&](const CutLine& row) {
               return row.cells[starts.back()] != row.cells[starts[0]];
             });
  }
  if (!differ || !grid.rows[0].names.empty()) return {grid};
  std::vector<Grid> blocks;
  starts.push_back(std::ssize(grid.headings));
  for (std::size_t i = 0; i + 1 < starts.size(); ++i) {
    const auto slice = [&](const Strings& cells) {
      Strings some(cells.begin(), cells.begin() + starts[0]);
      some.insert(some.end(), cells.begin() + starts[i], cells.begin() + starts[i + 1]);
      return some;
    };
    Grid block{grid.layout, slice(grid.headings), {},          grid.flaw, grid.labels, grid.headings_line, {},
               grid.form,   grid.is_turned,       grid.remarks};
    block.labels.push_back({"block", std::to_string(i + 1)});
    for (const auto& row : grid.rows) {
      if (!is_blank(row.cells[starts[i]]))
        block.rows.push_back({.number = row.number, .cells = slice(row.cells)});
    }
    if (!block.rows.empty()) blocks.push_back(std::move(block));
  }
  return blocks;
}

}  // namespace

std::vector<Grid> ladders_in(const Grid& grid, const std::optional<std::string>& size, bool in_degree) {
  std::vector<Grid> ladders;
  for (const Grid& block : side_by_side_in(grid)) {
    if (block.rows.size() < 2 || block.rows.size() > max_table_rows) {
      ladders.push_back(block);
      continue;
    }
    for (Grid& ladder : Stack(block, size, in_degree).ladders()) ladders.push_back(std::move(ladder));
  }
  return ladders;
}

std::vector<Grid> ladders_with_sizes(const Grid& grid, const std::vector<double>& sizes) {
  const auto with_sizes = [&](Grid some) {
    some.headings.resize(some.columns());
    some.headings.emplace_back(stated_sizes_heading);
    for (std::size_t row = 0; row < some.rows.size(); ++row)
      some.rows[row].cells.push_back(fmt::format("{:.17e}", sizes[row % sizes.size()]));
    some.overall_rates.clear();
    return some;
  };
  std::vector<Grid> ladders = ladders_in(grid, std::nullopt, false);
  if (std::ranges::all_of(ladders, [&](const Grid& ladder) { return ladder.rows.size() == sizes.size(); })) {
    std::ranges::transform(ladders, ladders.begin(), with_sizes);
    return ladders;
  }
  if (grid.rows.size() % sizes.size() != 0) return {};
  return ladders_in(with_sizes(grid), stated_sizes_heading, false);
}

}  // namespace nsverify
