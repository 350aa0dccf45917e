// gnuplot's SVG as part of an HTML page.
#pragma once

#include <string>
#include <string_view>

namespace nsverify {

/// It takes its size from the page, and its ids start with `prefix`.
std::string inline_svg(std::string_view svg, std::string_view prefix, std::string_view description);

}  // namespace nsverify
