// The papers' notation for quantities and settings.
#pragma once

#include <string_view>

#include "reports/groups/group.hpp"
#include "reports/text/phrase.hpp"

namespace nsverify {

/// ‖u − u_h‖ for `u_l2`. The names that another code or a user's scheme gives stay text.
Phrase notation_of(const Ladder& ladder, std::string_view quantity);

/// It writes e for the velocity's error, for tables in which several errors stand side by side.
Phrase brief_notation_of(const Ladder& ladder, std::string_view quantity);

/// "Here e = u − u_h.", as far as these need it.
Phrase brief_notation_note(const Ladder& ladder, const Strings& quantities);

/// Δt for `dt`, and α for `alpha`; any other name as it is.
Phrase symbol_of(std::string_view name);

/// Text of ours in which items such as "dt = h^2" and "viscosity 0.1" become mathematics.
Phrase with_symbols(std::string_view text);

/// This overload leaves another code's text as it is.
Phrase with_symbols(const Ladder& ladder, std::string_view text);

}  // namespace nsverify
