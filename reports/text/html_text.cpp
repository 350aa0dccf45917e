#include "reports/text/html_text.hpp"

#include <fmt/format.h>

#include <array>
#include <cctype>

#include "reports/text/escape.hpp"

namespace nsverify {

std::string html_of(const Phrase& phrase) {
  // They stand in the order of `MathToken::Kind`.
  constexpr std::array formats{"<i>{}</i>", "{}", "{}", "<sub>", "<sup>", "</sub>", "</sup>"};
  std::string html;
  for (const auto& [text, is_math] : phrase.pieces) {
    if (!is_math) {
      html += xml_text(text);
      continue;
    }
    html += "<span class=\"math\">";
    for (const auto& token : math_tokens(text))
      html +=
          fmt::format(fmt::runtime(formats.at(static_cast<std::size_t>(token.kind))), xml_text(token.text));
    html += "</span>";
  }
  return html;
}

std::string link_target(std::string_view path) {
  std::string target;
  for (const unsigned char c : path) {
    const bool plain = std::isalnum(c) != 0 || c == '-' || c == '_' || c == '.' || c == '/';
    target += plain ? std::string(1, static_cast<char>(c)) : fmt::format("%{:02X}", c);
  }
  return target;
}

}  // namespace nsverify
