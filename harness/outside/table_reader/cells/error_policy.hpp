// Decides which of another code's quantities are errors, for `rates` and `external` alike.
#pragma once

#include <vector>

#include "harness/outside/table_reader/cells/heading.hpp"

namespace nsverify {

/// A column of a table, or a name under which a program prints.
struct Reported {
  std::string name{};
  Role role = Role::unknown;
  bool is_count = false;     ///< whether all its numbers are written as whole ones
  bool is_constant = false;  ///< whether it has one value, other than 0, on every level
  bool is_round = false;     ///< whether that value is such as people choose for a parameter
  bool is_history = false;   ///< whether a level prints it more often than any error
};

/// The first two are judged. The others are the reasons to leave a quantity out.
enum class Standing {
  error,
  presumed_error,  ///< its name does not say what it is
  rate,
  effort,
  index,
  size,
  setting,
  count,
  constant,
  other_quantity,
  history,
  not_named
};

/// One for each. The policy is given no values, so what is judged cannot depend on what converges.
/// `beside_values` says that the user has named functionals, so that only names can mark the errors.
std::vector<Standing> standings_of(const std::vector<Reported>& all, bool beside_values);

bool is_judged(Standing standing);

/// "'time' (a time or a count)". An error is left out only where the user has named others.
std::string left_out_as(const std::string& name, Standing standing);

/// "Left out: ...", with a count in place of the end of a long list.
std::string left_out_sentence(Strings items);

/// Whether the name alone allows it to be an error.
bool may_name_an_error(const std::string& name);

/// Whether it has a word such as "deviation", which may mean an error, or else a difference of pressures.
bool hints_at_an_error(const std::string& name);

/// Whether it has two significant digits at most, or is 1/n.
bool is_round_number(double value);

/// Whether a presumed error falls so little from the coarsest level to the finest that it may be something
/// else. It is then neither failed nor left out: the user is asked.
bool stays_away_from_zero(double coarsest, double finest, bool beside_named_errors);

}  // namespace nsverify
