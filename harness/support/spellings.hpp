// How C++, Python, MATLAB, Fortran, Mathematica and word processors spell the parts of a formula.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "harness/support/text.hpp"

namespace nsverify {

/// With our signs for theirs, Greek letters spelled out, and no closing semicolon.
std::string with_plain_signs(std::string_view text);

/// Whether it is a module or namespace, as in `np.sin` and `std::sin`.
bool is_library_name(std::string_view name);

/// A function in our terms: `j0(x)` is `besselj` with the order 0.
struct Spelling {
  std::string function{};
  std::optional<int> order{};
  /// Or, for one that we write with others, a formula in its arguments a, b and c. Each occurs at most
  /// once, so that nested calls cannot double its size.
  std::string_view formula{};
};

/// The name may be in any letter case. The result is empty if it is not known.
std::optional<Spelling> find_function(std::string_view name);

/// What to write for a function that other languages have and formulas lack. Empty for any other name.
std::string_view advice_on_function(std::string_view name);

/// The names that a message lists.
Strings function_names();

}  // namespace nsverify
