// A document as one HTML file, without scripts.
#pragma once

#include <map>

#include "reports/pages/document.hpp"

namespace nsverify {

/// `pictures` has the SVG of the plots that were drawn, by name. Those that show trouble, or else the first,
/// also stand with the verdicts.
std::string html_page(const Document& document, const std::map<std::string, std::string>& pictures);

}  // namespace nsverify
