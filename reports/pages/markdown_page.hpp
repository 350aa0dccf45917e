// A document as Markdown.
#pragma once

#include "reports/pages/document.hpp"

namespace nsverify {

/// Quantities keep the names that commands and CSV files use.
std::string markdown_page(const Document& document, const std::set<std::string>& drawn);

}  // namespace nsverify
