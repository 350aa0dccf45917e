// The ways to cut a line into cells.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "harness/support/text.hpp"

namespace nsverify {

constexpr std::size_t max_table_bytes = std::size_t{16} << 20;
/// The readers stop one column past it, so that a wider table is refused and not cut.
constexpr std::size_t max_table_columns = 200;

/// A line of text, cut into cells.
struct CutLine {
  struct Extent {
    int first;
    int last;
  };
  int number = 0;  ///< from 1
  Strings cells{};
  std::vector<Extent> extents{};  ///< of the cells, in characters, where spaces part them
  Strings names{};                ///< of the cells, where the line itself names them
  bool commented = false;
  std::map<std::size_t, std::string> bracketed{};  ///< what followed a cell's number, as in "1.2e-3 (2.01)"
  bool gathered = false;                           ///< whether its cells come from several lines of a log
  std::map<std::string, std::vector<double>> printed{};  ///< then all values of those lines, by their names
};

/// How a table is written.
enum class Form {
  spaces,
  commas,
  tabs,
  semicolons,
  bars,
  latex,
  named_values,
  log,
  lists,
  labelled_column,
  json
};

/// One way to cut lines into cells.
struct Layout {
  std::string name;
  /// Calls `take` for each line or row. A line that is not of this layout is one cell, and a rule is none.
  std::function<void(const Strings& lines, const std::function<void(CutLine)>& take)> cut;
  Form form = Form::spaces;
};

/// The surest first.
const std::vector<Layout>& layouts();

CutLine cut_at_spaces(std::string_view line, int number);

/// The lines, with plain spaces, minus signs and bars, and without a terminal's colour codes.
Strings plain_lines(std::string_view text);

}  // namespace nsverify
