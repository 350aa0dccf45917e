#include "harness/tables/error_table.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "harness/foreign.hpp"
#include "harness/judge.hpp"
#include "harness/tables/size_column.hpp"

namespace nsverify {
namespace {

std::string lines_of(const Grid& grid) {
  const auto [first, last] = std::pair(grid.rows.front().number, grid.rows.back().number);
  return first == last ? fmt::format("line {}", first) : fmt::format("lines {} to {}", first, last);
}

// Whether a size takes a new value in each row, beside something that may be an error.
bool is_a_ladder(const Grid& grid) {
  if (grid.rows.size() < 2 || grid.rows.size() > max_table_rows || !grid.names_a_size()) return false;
  const auto columns = columns_of(grid);
  const auto has = [&](auto test) { return std::any_of(columns.begin(), columns.end(), test); };
  return has([](const Column& column) { return is_size(column.role) && !column.is_constant(); }) &&
         has([](const Column& column) {
           return column.role == Role::error || (column.role == Role::unknown && !column.whole);
         });
}

// Some codes print the whole table again after each level.
bool is_repeated_in(const Grid& grid, const Grid& later) {
  const auto same_cells = [](const CutLine& a, const CutLine& b) { return a.cells == b.cells; };
  return grid.rows.size() <= later.rows.size() &&
         std::equal(grid.rows.begin(), grid.rows.end(), later.rows.begin(), same_cells);
}

Grid choose_grid(const std::vector<Grid>& grids, int wanted) {
  if (grids.empty()) refuse("there is no table here: no line has a size and an error, as two numbers");
  std::vector<const Grid*> tables;
  const auto collect = [&](auto test) {
    if (!tables.empty()) return;
    for (const Grid& grid : grids) {
      if (!test(grid)) continue;
      if (!tables.empty() && is_repeated_in(*tables.back(), grid)) tables.pop_back();
      tables.push_back(&grid);
    }
  };
  collect(is_a_ladder);
  collect([](const Grid& grid) { return grid.rows.size() > 1; });
  collect([](const Grid& grid) { return grid.names_a_size(); });
  if (tables.empty()) refuse("there is no table here: no two lines of numbers belong together");
  if (wanted > std::ssize(tables))
    refuse("--table {}: the text has {}", wanted, counted(tables.size(), "table"));
  if (wanted > 0 || tables.size() == 1) return *tables[std::max(wanted, 1) - 1];
  Strings listed;
  for (std::size_t i = 0; i < std::min<std::size_t>(tables.size(), 8); ++i)
    listed.push_back(fmt::format("{} for {}", i + 1, lines_of(*tables[i])));
  refuse("there are {} tables. Which is meant? Give --table {}", tables.size(), join(listed, ", "));
}

std::string describe(Role role) {
  if (is_size(role)) return "another size";
  switch (role) {
    case Role::rate:
      return "a rate";
    case Role::effort:
      return "a time or a count";
    case Role::index:
      return "an index";
    case Role::error:
      return "not named by --expect";
    default:
      return "no error";
  }
}

class TableReader {
 public:
  TableReader(const Grid& grid, std::string name, const TableOptions& options)
      : grid_(grid),
        name_(std::move(name)),
        solver_floor_(options.solver_floor),
        expected_(read_expected_orders(options.expect)) {
    if (grid.rows.size() > max_table_rows)
      refuse("{}: the table has {} rows, above the limit of {}", name_, grid.rows.size(), max_table_rows);
    refuse_flaw(grid.flaw);
    columns_ = columns_of(grid);
    size_ = at_place(name_, [&] { return choose_size(columns_, options.size, options.dimension); });
    order_rows();
    at_place(name_, [&] { choose_errors(); });
  }

  ErrorTable read() const {
    Ladder ladder{.path = size_.in_time ? Path{0, 1} : Path{1, 0}, .foreign = true};
    for (const std::size_t row : rows_) ladder.runs.push_back(run_of(row));
    for (const auto& [index, order] : errors_) {
      refuse_flaw(columns_[index].flaw);
      ladder.columns.push_back(columns_[index].name);
      if (order)
        ladder.expectations.push_back({.quantity = columns_[index].name, .order = *order, .from_user = true});
    }
    if (ladder.expectations.empty()) ladder.unjudged_because = no_order_expected;
    return {ladder, reading()};
  }

 private:
  void refuse_flaw(const std::string& flaw) const {
    if (!flaw.empty()) refuse("{}:{}", name_, flaw);
  }

  const Column& sizes() const { return columns_[size_.index]; }
  double size_at(std::size_t row) const { return size_.size_of(*sizes().values[row]); }

  void order_rows() {
    refuse_flaw(sizes().flaw);
    for (std::size_t row = 0; row < grid_.rows.size(); ++row) {
      const double value = sizes().values[row].value_or(NAN);
      if (!(value > 0) || !std::isnormal(size_at(row))) {
        refuse("{}:{}: the size {} must be a positive number, not {}", name_, grid_.rows[row].number,
               in_quotes(sizes().name), in_quotes(grid_.rows[row].cells[sizes().number - 1]));
      }
      rows_.push_back(row);
    }
    std::stable_sort(rows_.begin(), rows_.end(), [&](auto a, auto b) { return size_at(a) > size_at(b); });
    const auto repeat = std::adjacent_find(
        rows_.begin(), rows_.end(), [&](auto a, auto b) { return size_at(a) < (1 + 1e-9) * size_at(b); });
    if (repeat == rows_.end()) return;
    refuse(
        "{}:{}: the size {} = {:g} is repeated from line {}. Are these several ladders? Keep the rows of "
        "one, or name another column with --size",
        name_, grid_.rows[repeat[1]].number, sizes().name, *sizes().values[*repeat],
        grid_.rows[*repeat].number);
  }

  void choose_errors() {
    if (expected_.of_all || expected_.by_name.empty()) {
      for (const std::size_t index : likely_errors()) errors_[index] = expected_.of_all;
    }
    for (const auto& [name, order] : expected_.by_name) {
      const std::size_t index =
          at_place("--expect", [&, &wanted = name] { return column_named(columns_, wanted); });
      if (index == size_.index) refuse("--expect: {} is the size", in_quotes(name));
      errors_[index] = order;
    }
    if (errors_.empty()) refuse("no column looks like an error. If one is, name it, as in --expect COLUMN=2");
  }

  std::vector<std::size_t> likely_errors() const {
    std::vector<std::size_t> errors;
    std::vector<std::size_t> doubtful;
    // Beside columns that are called errors, one that is not must behave as one.
    const bool some_are_named = std::any_of(columns_.begin(), columns_.end(),
                                            [](const Column& column) { return column.role == Role::error; });
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const Column& column = columns_[i];
      if (i == size_.index || (column.role != Role::error && column.role != Role::unknown)) continue;
      const auto present = column.present();
      const bool is_exact = std::count(present.begin(), present.end(), 0) == std::ssize(present);
      if (column.role == Role::unknown && !is_exact && (column.whole || column.is_constant())) continue;
      const double coarsest = std::abs(column.values[rows_.front()].value_or(NAN));
      const double finest = std::abs(column.values[rows_.back()].value_or(NAN));
      const bool stays = finest > coarsest / (some_are_named ? 1.5 : 1) && finest > JudgeOptions().round_off;
      (column.role == Role::unknown && stays ? doubtful : errors).push_back(i);
    }
    if (errors.empty()) return doubtful;
    if (doubtful.empty() || !expected_.of_all) return errors;
    refuse(
        "{} does not shrink with the size. Is it an error? Name the columns that are, as in --expect {}={:g}",
        in_quotes(columns_[doubtful[0]].name), in_quotes(columns_[errors[0]].name), *expected_.of_all);
  }

  Run run_of(std::size_t row) const {
    Run run{{.setup = foreign_case(std::filesystem::path(name_).filename())}, foreign_result(solver_floor_)};
    const double value = *sizes().values[row];
    const bool is_countable = value < 1e9 && value == std::round(value);
    if (size_.in_time) {
      run.settings.steps = 1;
      run.settings.end_time = size_at(row);
    } else if (size_.dimension == 1 && is_countable) {
      run.settings.cells = static_cast<int>(value);
    } else {
      run.settings.mesh_size = size_at(row);
    }
    for (const auto& [index, order] : errors_) {
      if (const auto error = columns_[index].values[row])
        run.result.values[columns_[index].name] = std::abs(*error);
    }
    return run;
  }

  Strings reading() const {
    const std::string size = in_quotes(sizes().name);
    const char* symbol = size_.in_time ? "dt" : "h";
    Strings sentences{
        fmt::format("Read {} of {} as {}{}: {}.", lines_of(grid_), name_, grid_.layout,
                    grid_.headings.empty() ? ", without headings" : "", counted(rows_.size(), "level")),
        size_.dimension == 0   ? fmt::format("Size: {} = {}.", symbol, size)
        : size_.dimension == 1 ? fmt::format("Size: {} = 1/{}.", symbol, size)
                               : fmt::format("Size: h = {}^(-1/{}).", size, size_.dimension)};
    Strings errors;
    Strings others;
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const Column& column = columns_[i];
      const auto present = column.present();
      if (errors_.contains(i)) {
        const bool has_signs =
            std::any_of(present.begin(), present.end(), [](double value) { return value < 0; });
        errors.push_back(in_quotes(column.name) + (has_signs ? " without its signs" : "") +
                         (present.size() < rows_.size() ? " on " + counted(present.size(), "level") : ""));
      } else if (i != size_.index) {
        others.push_back(fmt::format("{} ({})", in_quotes(column.name), describe(column.role)));
      }
    }
    sentences.push_back(fmt::format("Errors: {}.", join(errors, ", ")));
    if (!others.empty()) sentences.push_back(fmt::format("Left out: {}.", join(others, ", ")));
    return sentences;
  }

  const Grid& grid_;
  std::string name_;
  double solver_floor_;
  ExpectedOrders expected_;
  std::vector<Column> columns_;
  SizeColumn size_;
  std::vector<std::size_t> rows_;                        // coarsest first
  std::map<std::size_t, std::optional<double>> errors_;  // the columns, with their expected orders
};

}  // namespace

ErrorTable read_error_table(std::string_view text, const std::string& name, const TableOptions& options) {
  const Grid grid = at_place(name, [&] { return choose_grid(find_grids(text), options.table); });
  return TableReader(grid, name, options).read();
}

}  // namespace nsverify
