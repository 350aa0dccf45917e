// Any text for gnuplot's SVG and PDF.
#pragma once

#include <string>

#include "reports/text/phrase.hpp"

namespace nsverify {

/// Whether gnuplot's enhanced mode is needed for it, and can show all of its text.
bool is_enhanced(const Phrase& phrase);

/// A string for that mode, or for the other. It may depend on the script's variable `pdf`.
std::string gnuplot_expression(const Phrase& phrase, bool enhanced);

/// The string, and the word for its mode.
std::string gnuplot_text(const Phrase& phrase);

}  // namespace nsverify
