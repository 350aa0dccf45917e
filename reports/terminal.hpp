// The report on the terminal.
#pragma once

#include <string>

#include "harness/model/outcome.hpp"

namespace nsverify {

/// Whether the descriptor is a terminal that may show colour; NO_COLOR forbids it.
bool wants_colour(int descriptor);

/// The tables, what did not pass and why, and the headline.
std::string terminal_report(const Outcome& outcome, bool colour);

/// The tables alone, without the reasons and the headline.
std::string terminal_tables(const Outcome& outcome, bool colour);

}  // namespace nsverify
