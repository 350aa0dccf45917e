// What a user says of a table.
#pragma once

#include <optional>
#include <string>
#include "harness/support/text.hpp"

namespace nsverify {

struct TableOptions {
  Strings expect{};  ///< ORDER or COLUMN=ORDER
  std::optional<std::string> size{};
  int dimension = 0;  ///< of a total count
  int table = 0;      ///< which of several, from 1
  double solver_floor = 0;
  double ratio = 0;           ///< by which each level, or each unit of an index, divides the size
  bool ignore_rates = false;  ///< those that the table prints
  bool all_tables = false;
  bool rates_only = false;      ///< whether its numbers are rates
  Strings values{};             ///< COLUMN or COLUMN=EXACT
  Strings patterns{};           ///< NAME=REGEX
  Strings skip{};               ///< columns that hold no errors
  Strings errors{};             ///< if any, exactly these columns are judged as errors
  std::vector<double> sizes{};  ///< of the levels, in the order of the text
  bool across = false;          ///< whether the levels run along the rows
};

}  // namespace nsverify
