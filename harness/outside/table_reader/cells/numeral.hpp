// Reads numbers however they are written.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace nsverify {

/// A number as codes print it and people type it: 1.2D-03, 0,5, 1/16, 2^-4, 1.2(-3), 1.2 x 10^-3, 370k, nan.
/// 0.3% is 0.3, and 2 km is 2000.
struct Numeral {
  double value = 0;                 ///< with its mark taken as the decimal mark
  char mark = 0;                    ///< '.' or ',', if it has one
  std::optional<double> grouped{};  ///< its other value, if the mark may group thousands, as in 1,024
  bool scientific = false;
  bool whole = false;  ///< written as an integer
  double side = 0;     ///< 20, if it is written as the grids 20x20 and 20^3 are
};

std::optional<Numeral> read_numeral(std::string_view text);

/// Reads 20x40 or (20, 40), and returns nothing for any other text.
std::vector<double> sides_of_grid(std::string_view text);

/// The "d" of "d/4", which is read as 1/4; or nothing.
std::string symbol_divided_in(std::string_view text);

/// Whether a cell stands for no value: it is empty, a dash, or "n/a".
bool is_blank(std::string_view cell);

/// Whether a word is what a code prints when a number has overflowed its field or is not finite, in a form
/// that is no numeral: *****, 1.#INF, nan(0x8000), tensor(nan).
bool is_lost_number(std::string_view word);

/// Half a unit of the last digit that is written; 0 for a fraction or a power, which is exact.
double rounding_of(std::string_view numeral);

/// Whether it starts with #DIV/0! or the like.
bool is_spreadsheet_error(std::string_view text);

}  // namespace nsverify
