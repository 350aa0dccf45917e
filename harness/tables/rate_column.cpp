#include "harness/tables/rate_column.hpp"

#include <algorithm>
#include <cmath>

#include "harness/tables/numeral.hpp"

namespace nsverify {
namespace {

constexpr std::size_t rows_compared = 12;
constexpr std::size_t columns_searched = 6;

double value_at(const CutLine& row, std::size_t column) {
  return read_numeral(row.cells[column]).value_or(Numeral{NAN}).value;
}

// Rates are printed to a digit or two, of errors that were rounded afterwards.
bool agrees(double printed, double computed) {
  return std::abs(computed) > 0.1 && std::abs(printed - computed) <= 0.051 + 0.02 * std::abs(computed);
}

// Beside errors with exponents, plain decimals with a gap or a zero for the first level.
bool printed_as_rates(const Grid& grid, std::size_t column) {
  std::size_t gaps = 0;
  for (const auto& row : grid.rows) {
    const auto rate = read_numeral(row.cells[column]);
    const auto is_error = [&](std::size_t back) {
      return read_numeral(row.cells[column - back]).value_or(Numeral{}).scientific;
    };
    if (is_blank(row.cells[column]) || (rate && rate->value == 0)) {
      ++gaps;
    } else if (!rate || rate->scientific || !(is_error(1) || (column > 2 && is_error(2))) ||
               std::abs(rate->value) < 0.005) {
      return false;
    }
  }
  return gaps > 0;
}

}  // namespace

bool holds_rates(const Grid& grid, std::size_t column) {
  if (column < 2) return false;
  if (printed_as_rates(grid, column)) return true;
  std::vector<CutLine> rows(grid.rows.begin(), grid.rows.begin() + std::min(grid.rows.size(), rows_compared));
  for (std::size_t errors = column - 1; errors > 0 && errors + columns_searched >= column; --errors) {
    if (std::any_of(rows.begin(), rows.end(),
                    [&](const auto& row) { return std::isnan(value_at(row, errors)); }))
      continue;
    std::stable_sort(rows.begin(), rows.end(),
                     [&](const auto& a, const auto& b) { return value_at(a, errors) > value_at(b, errors); });
    // `computed` is of a row and the one before.
    const auto all_agree = [&](auto computed) {
      for (std::size_t i = 1; i < rows.size(); ++i) {
        const auto ratio = [&](std::size_t of) { return value_at(rows[i - 1], of) / value_at(rows[i], of); };
        if (!agrees(value_at(rows[i], column), computed(ratio))) return false;
      }
      // One pair may agree by chance.
      return rows.size() > 2 || (rows.size() == 2 && value_at(rows[1], column) > 0.4 &&
                                 !read_numeral(rows[1].cells[column])->scientific);
    };
    if (all_agree([&](auto ratio) { return ratio(errors); }) ||
        all_agree([&](auto ratio) { return std::log2(ratio(errors)); }))
      return true;
    for (std::size_t sizes = 0; sizes < std::min<std::size_t>(errors, 3); ++sizes) {
      for (const int dimension : {1, 2, 3}) {
        if (all_agree([&](auto ratio) {
              return dimension * std::log(ratio(errors)) / std::abs(std::log(ratio(sizes)));
            }))
          return true;
      }
    }
  }
  return false;
}

}  // namespace nsverify
