// What a heading means.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "harness/support/text.hpp"

namespace nsverify {

/// What a column's heading, or a printed value's name, says that it holds.
enum class Role {
  unknown,
  error,
  rate,
  effort,   ///< times, iterations, memory
  setting,  ///< a parameter, or a value that is no error
  index,
  h,
  dt,
  per_side,  ///< n, 1/h
  steps,     ///< 1/dt
  total      ///< cells, dofs
};

Role role_of(std::string_view heading);

bool is_size(Role role);

/// Whether it is a name such as "dy" or "k", which means a size if its values are proportional to one.
bool may_name_a_size(std::string_view heading);

/// Whether it means the polynomial degree, if it stands over small whole numbers.
bool names_a_degree(std::string_view heading);

/// The runs of letters and digits, in lower case.
Strings words_of(std::string_view heading);

/// Whether one of its words is in the list, which has a space before and after each word.
bool has_word(std::string_view text, std::string_view list);

/// The headings that come closest to a user's name: "l2" finds "L2 error" and "$L^2$".
Strings headings_meant_by(std::string_view name, const Strings& headings);

/// The place of the only one. Throws InputError.
std::size_t find_column(std::string_view name, const Strings& headings);

}  // namespace nsverify
