// Gives a grid's columns their roles.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/outside/table_reader/cells/heading.hpp"
#include "harness/outside/table_reader/records/grid.hpp"

namespace nsverify {

/// A column of a grid, as numbers.
struct Column {
  std::string name{};  ///< its heading, or "column 3"; no two are equal
  int number = 0;      ///< in the grid, from 1
  bool has_heading = false;
  Role role = Role::unknown;
  std::vector<std::optional<double>> values{};  ///< by row
  bool whole = true;
  std::string flaw{};               ///< why it cannot be used, with the line
  std::vector<double> roundings{};  ///< by row: how far the true value may be from the printed one
  bool scientific = false;          ///< whether any is written with an exponent
  bool plain = false;               ///< whether any is written without
  bool integers = true;             ///< whether all are written as integers
  bool of_grids = false;            ///< whether it holds the sides of grids, written as 20x20 or 20^2

  std::vector<double> present() const;
  bool is_constant() const;

  /// Whether its first or last row is empty, as a column of rates is.
  bool has_open_end() const;

  /// Whether it holds 2, 3, 4, ... or the like, in any order and any number of times.
  bool is_consecutive() const;

  bool is_degree() const;

  /// Its name as a shell's word, or else its number.
  std::string as_an_option() const;
};

/// Returns the columns that hold numbers. A column's role comes from its heading, or else from its numbers.
std::vector<Column> columns_of(const Grid& grid);

}  // namespace nsverify
