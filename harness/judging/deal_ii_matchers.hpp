// The judge as a GoogleTest matcher of deal.II's ConvergenceTable.
#pragma once

#include <deal.II/base/convergence_table.h>

#include <cmath>
#include <cstdlib>
#include <set>
#include <string>
#include <vector>

#include "harness/judging/matchers.hpp"
#include "harness/support/errors.hpp"
#include "harness/support/text.hpp"

namespace nsverify {

/// Says where a table has the sizes of its rows.
struct TableSizes {
  std::string column{};  ///< empty if each row halves the size
  double power = 1;      ///< of the column's values, that gives the size
};

/// A column of mesh sizes or time steps.
inline TableSizes size_in(std::string column) {
  return {std::move(column)};
}

/// A column of cells or unknowns in all of so many dimensions; with 1, of steps or of cells along a side.
inline TableSizes count_in(std::string column, int dimension) {
  if (dimension < 1) refuse("a count needs a dimension of at least 1");
  return {std::move(column), -1.0 / dimension};
}

inline TableSizes halved_each_row() {
  return {};
}

/// A column's numbers in full, whatever precision is set for printing. Throws InputError.
inline std::vector<double> column_of(const dealii::TableHandler& table, const std::string& key) {
  // deal.II shows the columns only to derived classes.
  struct Reader : dealii::TableHandler {
    static const auto& columns_of(const dealii::TableHandler& of) { return of.*&Reader::columns; }
  };
  const auto& columns = Reader::columns_of(table);
  if (columns.empty()) refuse("the table is empty");
  if (!columns.contains(key)) {
    Strings keys;
    for (const auto& column : columns) keys.push_back(column.first);
    throw InputError(unknown_name_message("column", key, keys));
  }
  std::vector<double> values;
  // Through text, since get_numeric_value gives 0 for a cell that is no number. Copies keep the table's
  // cache.
  for (auto entry : columns.at(key).entries) {  // NOLINT(performance-for-range-copy)
    entry.cache_string(true, 17);
    const std::string& text = entry.get_cached_string();
    char* end = nullptr;
    values.push_back(std::strtod(text.c_str(), &end));
    if (text.empty() || *end != '\0')
      refuse("the column {} holds {}, which is no number", in_quotes(key), in_quotes(text));
  }
  return values;
}

/// Throws InputError.
inline std::vector<Sample> samples_of(const dealii::TableHandler& table, const std::string& key,
                                      const TableSizes& sizes) {
  const std::vector<double> errors = column_of(table, key);
  const std::vector<double> given =
      sizes.column.empty() ? std::vector<double>{} : column_of(table, sizes.column);
  if (!sizes.column.empty() && given.size() != errors.size())
    refuse("the columns {} and {} differ in length", in_quotes(key), in_quotes(sizes.column));
  std::vector<Sample> samples;
  std::set<double> seen;
  for (int row = 0; row < std::ssize(errors); ++row) {
    if (!given.empty() && !(given[row] > 0 && std::isfinite(given[row]) && seen.insert(given[row]).second))
      refuse("the sizes in {} must be positive and distinct, and row {} has {}", in_quotes(sizes.column),
             row + 1, given[row]);
    samples.push_back(
        {given.empty() ? std::ldexp(1.0, -row) : std::pow(given[row], sizes.power), errors[row]});
  }
  return samples;
}

class TableOrderMatcher {
 public:
  using is_gtest_matcher = void;

  TableOrderMatcher(std::string key, TableSizes sizes, OrderMatcher order)
      : key_(std::move(key)), sizes_(std::move(sizes)), order_(std::move(order)) {}

  // NOLINTBEGIN(readability-identifier-naming): GoogleTest's interface
  bool MatchAndExplain(const dealii::TableHandler& table, std::ostream* explanation) const {
    return order_.MatchAndExplain(samples_of(table, key_, sizes_), explanation);
  }
  void DescribeTo(std::ostream* out) const { order_.DescribeTo(&(*out << "its column " << key_ << ' ')); }
  void DescribeNegationTo(std::ostream* out) const {
    order_.DescribeNegationTo(&(*out << "its column " << key_ << ' '));
  }
  // NOLINTEND(readability-identifier-naming)

 private:
  std::string key_;
  TableSizes sizes_;
  OrderMatcher order_;
};

/// EXPECT_THAT(table, converges_at_order("L2", 3, count_in("cells", dim))). A column that cannot be read
/// throws, so that it matches neither this nor its negation.
inline TableOrderMatcher converges_at_order(std::string key, double order, TableSizes sizes,
                                            JudgeOptions options = {}) {
  return {std::move(key), std::move(sizes), {order, std::move(options)}};
}

}  // namespace nsverify

DEAL_II_NAMESPACE_OPEN

/// GoogleTest would show the table's bytes.
// NOLINTNEXTLINE(readability-identifier-naming)
inline void PrintTo(const ConvergenceTable& table, std::ostream* out) {
  table.write_text(*out << '\n');
}

DEAL_II_NAMESPACE_CLOSE
