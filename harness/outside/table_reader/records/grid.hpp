// Finds rows of cells in a text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "harness/outside/table_reader/cells/labels.hpp"
#include "harness/outside/table_reader/records/layouts.hpp"

namespace nsverify {

constexpr std::size_t max_table_rows = 1000;

/// Rows of equally many cells, found in a text. Nothing is known yet of what they mean.
struct Grid {
  std::string layout{};  ///< its form in words, for the user
  Strings headings{};    ///< one for each column, or none
  std::vector<CutLine> rows{};
  std::string flaw{};       ///< why it cannot be read, with the line
  Labels labels{};          ///< of all its rows
  int headings_line = 0;    ///< the first that they take
  Strings overall_rates{};  ///< a last row that gives one rate for each column, or none
  Form form = Form::spaces;
  bool is_turned = false;  ///< whether the text has a level in each column
  Strings remarks{};       ///< sentences on numbers of the text that the rows lack

  std::size_t columns() const { return rows.front().cells.size(); }
  bool names_a_size() const;

  /// What the rows' numbers count: "line", or "record".
  const char* row_word() const;
};

/// All that look like tables of numbers, in the order of their lines.
std::vector<Grid> find_grids(std::string_view text);

/// This overload serves a caller that has its `table_lines` already.
std::vector<Grid> find_grids(std::string_view text, const Strings& lines);

}  // namespace nsverify
