#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/tables/grid.hpp"
#include "harness/tables/heading.hpp"

namespace nsverify {

/// A column of a grid, as numbers.
struct Column {
  std::string name{};  ///< its heading, or "column 3"; no two are equal
  int number = 0;      ///< in the grid, from 1
  bool has_heading = false;
  Role role = Role::unknown;
  std::vector<std::optional<double>> values{};  ///< by row
  bool whole = true;
  std::string flaw{};  ///< why it cannot be used, with the line

  std::vector<double> present() const;
  bool is_constant() const;
};

/// Those that hold numbers. A column's role comes from its heading, or else from its numbers.
std::vector<Column> columns_of(const Grid& grid);

}  // namespace nsverify
