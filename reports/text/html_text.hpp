// Text and mathematics for HTML.
#pragma once

#include <string>

#include "reports/text/phrase.hpp"

namespace nsverify {

std::string html_of(const Phrase& phrase);

/// A relative path as the target of a link, in HTML or Markdown.
std::string link_target(std::string_view path);

}  // namespace nsverify
