// Any text for pdfLaTeX, without a package.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "reports/text/phrase.hpp"

namespace nsverify {

/// A letter that TeX's own fonts lack is written as its code point.
std::string latex_text(std::string_view text);
std::string latex_of(const Phrase& phrase);

bool latex_has_letter(char32_t letter);

/// α for "alpha".
std::optional<char32_t> greek_letter(std::string_view name);

}  // namespace nsverify
