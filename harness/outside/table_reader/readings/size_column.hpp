// Finds the column of sizes.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/outside/table_reader/roles/columns.hpp"

namespace nsverify {

/// The column that gives the levels' sizes, and how.
struct SizeColumn {
  std::size_t index = 0;
  bool in_time = false;
  int dimension = 0;  ///< the size is value^(-1/dimension); with 0, the value itself

  double size_of(double value) const;
};

/// `name` and `dimension` are what the user gave. Throws InputError with a question where the table is
/// ambiguous.
SizeColumn choose_size(const std::vector<Column>& columns, const std::optional<std::string>& name,
                       int dimension);

/// Whether its values are such as people choose for sizes: counts, round numbers, 1/n, or in one ratio.
bool looks_chosen(const Column& column);

/// Finds a column by its name, or by its number from 1. Throws InputError.
std::size_t column_named(const std::vector<Column>& columns, const std::string& name);

/// Whether `column_named` finds it.
bool has_column(const std::vector<Column>& columns, const std::string& name);

}  // namespace nsverify
