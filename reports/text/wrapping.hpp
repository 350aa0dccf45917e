// How wide a phrase is, and where its lines break.
#pragma once

#include <vector>

#include "reports/text/phrase.hpp"

namespace nsverify {

/// In ems of Computer Modern, and sooner too much than too little.
double width_of(const Phrase& phrase);
double width_of(const std::vector<Phrase>& lines);

/// Breaks at spaces, else after punctuation, else anywhere but in mathematics. What is past the last line
/// becomes an ellipsis.
std::vector<Phrase> wrapped(const Phrase& phrase, double width, std::size_t most_lines);

}  // namespace nsverify
