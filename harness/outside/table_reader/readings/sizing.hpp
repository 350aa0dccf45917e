// The ways to read a table's sizes.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/outside/table_reader/readings/size_column.hpp"

namespace nsverify {

/// One reading of a table's sizes.
struct Sizing {
  std::optional<std::size_t>
      column{};  ///< of the sizes, or of the levels' index; none if the rows are the levels
  bool in_time = false;
  int dimension = 0;            ///< as in `SizeColumn`
  double ratio = 0;             ///< by which each level divides the size; 0 if the column has the sizes
  std::vector<double> sizes{};  ///< by row; NaN where there is none
  int offset = 0;               ///< from a count of points per side to that of the cells
  bool in_degree = false;
  bool is_stated = false;  ///< by --sizes, which is then the last column

  /// Whether each row has a size, and no two have the same.
  bool is_valid() const;

  /// Coarsest first, if all have a size.
  std::vector<std::size_t> rows() const;
};

Sizing sizing_by_column(const std::vector<Column>& columns, const SizeColumn& size);

Sizing sizing_by_points(const std::vector<Column>& columns, std::size_t column, int offset);

/// By the units of `index`, or else of the table's own index, or else by the rows.
Sizing sizing_by_ratio(const std::vector<Column>& columns, double ratio,
                       std::optional<std::size_t> index = {});

/// "h = 1/'n'".
std::string formula_of(const Sizing& sizing, const std::vector<Column>& columns);

/// The options that ask for it: "--size 2 --dim 1".
std::string options_for(const Sizing& sizing, const std::vector<Column>& columns);

}  // namespace nsverify
