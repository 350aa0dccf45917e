#include "harness/outside/table_reader/column_choice.hpp"

#include <algorithm>
#include <cmath>

#include "harness/outside/table_reader/readings/degree_sizing.hpp"
#include "harness/outside/table_reader/readings/error_columns.hpp"
#include "harness/outside/table_reader/readings/size_column.hpp"
#include "harness/outside/table_reader/readings/unfinished_level.hpp"
#include "harness/outside/table_reader/readings/without_errors.hpp"
#include "harness/outside/table_reader/records/orientation.hpp"
#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

class ColumnChooser {
 public:
  ColumnChooser(const ChosenLadder& chosen, const std::string& file, const TableOptions& options)
      : grid_(chosen.grid),
        file_(file),
        place_(place_of_ladder(chosen, file)),
        options_(options),
        orders_(read_wanted_orders(options.expect)) {}

  ColumnChoice choose(const Strings& lines, bool has_siblings) {
    if (grid_.rows.size() > max_table_rows)
      refuse("{}: the table has {} rows, above the limit of {}", file_, grid_.rows.size(), max_table_rows);
    if (grid_.columns() > max_table_columns + (options_.sizes.empty() ? 0 : 1))
      refuse("{}: the table is above the limit of {} columns", file_, max_table_columns);
    refuse_flaw(file_, grid_.flaw);
    columns_ = columns_of(grid_);
    at_place(place_, [&] {
      if (columns_.empty()) refuse("there is no table here: no column holds numbers");
      find_named_columns(has_siblings);
      choose_sizes_or_ask_for_direction();
    });
    check_sizes();
    at_place(place_, [&] {
      choose_errors();
      if (const auto column = sizing().column; column && !rates_only_)
        refuse_unfinished_level(grid_, columns_[*column], lines);
    });
    give_values_their_order();
    return {columns_, size_, rates_only_, errors_, values_};
  }

 private:
  const Sizing& sizing() const { return size_.sizing; }
  ColumnChoice::Order of_all() const {
    return !orders_.empty() && orders_[0].name.empty() ? std::optional(orders_[0]) : std::nullopt;
  }

  void find_named_columns(bool has_siblings) {
    const auto find = [&](const char* option, const std::string& name) -> std::optional<std::size_t> {
      if (has_siblings && !has_column(columns_, name)) return std::nullopt;
      return at_place(option, [&] { return column_named(columns_, name); });
    };
    for (const auto& name : options_.skip) {
      if (const auto index = find("--skip", name)) columns_[*index].role = Role::setting;
    }
    for (const WantedValue& value : read_wanted_values(options_.values)) {
      const auto index = find("--values", value.name);
      if (!index) continue;
      values_[*index] = {.exact = value.exact, .is_last = value.is_last};
      columns_[*index].role = Role::setting;
    }
    for (const auto& name : read_error_names(options_.errors)) {
      const auto index = find("--errors", name);
      if (!index) continue;
      if (values_.contains(*index)) refuse("--errors: {} is among the --values", in_quotes(name));
      errors_[*index] = of_all();
      columns_[*index].role = options_.rates_only ? Role::rate : Role::error;
    }
    for (const WantedOrder& order : orders_) {
      const auto index = order.name.empty() ? std::nullopt : find("--expect", order.name);
      if (!index) continue;
      if (!options_.errors.empty() && !errors_.contains(*index) && !values_.contains(*index))
        refuse("--expect: {} is not among the --errors", in_quotes(order.name));
      (values_.contains(*index) ? values_[*index].order : errors_[*index]) = order;
    }
    for (const auto& [index, order] : errors_) {
      if (!order && !orders_.empty())
        refuse("--errors: --expect gives no order for {}", in_quotes(columns_[index].name));
    }
  }

  std::set<std::size_t> named_errors() const {
    std::set<std::size_t> named;
    for (const auto& [index, order] : errors_) named.insert(index);
    return named;
  }

  bool finds_more_errors() const { return options_.errors.empty() && (of_all() || errors_.empty()); }

  void choose_sizes_or_ask_for_direction() {
    const bool is_open = !options_.size && options_.ratio == 0 && options_.sizes.empty();
    if (is_open && repeats_as_levels_do(grid_))
      refuse(
          "the errors that follow each size fall steadily, but they do not fall from one size to the next. "
          "If that is the size all the same, name it with --size. If those errors are the levels, state "
          "their sizes with --sizes; or if each halves the size, give --across --ratio 2");
    try {
      choose_sizes();
    } catch (const InputError&) {
      if (!is_open || !has_sizes_in_headings(grid_)) throw;
      refuse(
          "the headings hold sizes. If each row is a level all the same, state their sizes with --sizes; if "
          "the levels run along the rows, give --across");
    }
  }

  void choose_sizes() {
    const bool names_errors = std::ranges::any_of(
        errors_, [&](const auto& error) { return columns_[error.first].role != Role::rate; });
    rates_only_ = options_.rates_only ||
                  (values_.empty() && !names_errors && !rates_without_errors(columns_, false).empty());
    if (rates_only_) {
      if (!options_.sizes.empty()) refuse("--sizes: the table holds rates alone, which need no sizes");
      size_ = {sizing_by_ratio(columns_, 2)};
      return;
    }
    const bool is_exponential = std::ranges::any_of(orders_, &WantedOrder::is_exponential);
    const Column* degrees = options_.sizes.empty() ? changing_degree(columns_) : nullptr;
    if ((is_exponential && options_.sizes.empty()) ||
        (degrees != nullptr && orders_.empty() && !options_.size)) {
      if (const auto by_degree = sizing_by_degree(columns_, options_)) {
        size_ = {*by_degree};
        return;
      }
    }
    if (degrees != nullptr && !is_exponential &&
        !(options_.size &&
          &columns_[at_place("--size", [&] { return column_named(columns_, *options_.size); })] == degrees))
      refuse(
          "{} changes from row to row, and an order holds for one degree. For refinement in the degree, give "
          "--expect exponential",
          in_quotes(degrees->name));
    if (errors_.empty() && values_.empty() && of_all()) doubt_settled_numbers(columns_);
    TableOptions options = options_;
    options.ignore_rates = options.ignore_rates || is_exponential || !values_.empty();
    size_ = choose_sizing(grid_, columns_, options,
                          finds_more_errors() ? std::set<std::size_t>{} : named_errors());
  }

  void check_sizes() const {
    if (!sizing().column) {
      if (!sizing().is_valid())
        refuse("{}: --ratio gives no distinct sizes to {}", file_, counted(grid_.rows.size(), "level"));
      return;
    }
    const Column& column = columns_[*sizing().column];
    const auto& sizes = sizing().sizes;
    refuse_flaw(file_, column.flaw);
    for (std::size_t row = 0; row < sizes.size(); ++row) {
      if (std::isnormal(sizes[row])) continue;
      refuse("{}:{}: the size {} must be a positive number, not {}", file_, grid_.rows[row].number,
             in_quotes(column.name), in_quotes(grid_.rows[row].cells[column.number - 1]));
    }
    const auto rows = sizing().rows();
    const auto repeat =
        std::ranges::adjacent_find(rows, [&](auto a, auto b) { return sizes[a] < (1 + 1e-9) * sizes[b]; });
    if (repeat == rows.end()) return;
    refuse(
        "{}:{}: the size {} = {:g} is repeated from {} {}, and nothing sets the two apart. Remove one, or "
        "name the right size with --size COLUMN",
        file_, grid_.rows[repeat[1]].number, column.name, column.values[*repeat].value_or(NAN),
        grid_.row_word(), grid_.rows[*repeat].number);
  }

  void choose_errors() {
    if (sizing().column && (errors_.contains(*sizing().column) || values_.contains(*sizing().column)))
      refuse("{} is the size, so it cannot be an error or a value too",
             in_quotes(columns_[*sizing().column].name));
    if (finds_more_errors()) {
      const std::string order = !of_all() ? ""
                                : of_all()->formula.find_first_not_of("0123456789.") == std::string::npos
                                    ? of_all()->formula
                                    : "'" + of_all()->formula + "'";
      std::vector<std::size_t> found;
      if (rates_only_) {
        found = rates_without_errors(columns_, options_.rates_only);
      } else if (values_.empty()) {
        found = likely_errors(columns_, size_, order, named_errors());
      } else if (of_all() || orders_.empty()) {
        for (std::size_t i = 0; i < columns_.size(); ++i) {
          if (columns_[i].role == Role::error) found.push_back(i);
        }
      }
      for (const std::size_t index : found) errors_.try_emplace(index, of_all());
    }
    if (errors_.empty() && values_.empty())
      refuse("no column looks like {}. If one is, name it with --errors",
             rates_only_ ? "a rate" : "an error");
    if (rates_only_) return;
    for (const auto& [index, order] : errors_)
      columns_[index] = without_rounded_zeros(without_first_difference(columns_[index], sizing()));
  }

  // An order without a name is the errors'. A value without an exact one takes it only if there are none.
  void give_values_their_order() {
    for (auto& [index, value] : values_) {
      if (!value.order && (value.exact || errors_.empty())) value.order = of_all();
    }
  }

  const Grid& grid_;
  const std::string& file_;
  std::string place_;
  const TableOptions& options_;
  std::vector<WantedOrder> orders_;
  std::vector<Column> columns_;
  SizeChoice size_;
  bool rates_only_ = false;
  std::map<std::size_t, ColumnChoice::Order> errors_;
  std::map<std::size_t, ColumnChoice::Value> values_;
};

}  // namespace

ColumnChoice choose_columns(const ChosenLadder& chosen, const Strings& lines, const std::string& file,
                            const TableOptions& options, bool has_siblings) {
  return ColumnChooser(chosen, file, options).choose(lines, has_siblings);
}

std::string place_of_ladder(const ChosenLadder& chosen, const std::string& file) {
  return chosen.label.empty() ? file : fmt::format("{}, {}", file, lines_of(chosen.grid));
}

void refuse_flaw(const std::string& file, const std::string& flaw) {
  if (!flaw.empty()) refuse("{}:{}", file, flaw);
}

}  // namespace nsverify
