#include "reports/plots/gnuplot_text.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <map>
#include <set>

#include "harness/outside/external/command_line.hpp"
#include "harness/support/spawn.hpp"
#include "reports/text/escape.hpp"
#include "reports/text/letters.hpp"

namespace nsverify {
namespace {

std::string gnuplot_math(std::string_view math, bool enhanced) {
  using enum MathToken::Kind;
  std::string text;
  for (const auto& [kind, written] : math_tokens(math))
    text += enhanced && kind == variable ? "{/:Italic " + written + "}" : written;
  return text;
}

// Latin, Greek, Cyrillic, and the signs of our own mathematics.
bool is_in_usual_fonts(char32_t letter) {
  return (letter < 0x80) || (letter >= 0xA0 && letter < 0x180) || (letter >= U'α' && letter <= U'ω') ||
         (letter >= U'Ѐ' && letter <= U'џ') ||
         std::u32string_view(U"ΓΔΘΛΞΠΣΦΨΩ‖∇−∞ℓ∫∑…’\u200B").find(letter) != std::u32string_view::npos;
}

bool some_font_has(const std::set<unsigned>& letters) {
  static std::map<std::set<unsigned>, bool> answers;
  const auto [answer, is_new] = answers.try_emplace(letters, false);
  try {
    const std::string pattern = fmt::format(":charset={:x}", fmt::join(letters, " "));
    if (is_new) answer->second = !run_to_end({find_program("fc-list"), pattern, "family"}, "/").out.empty();
  } catch (const std::exception&) {
    return false;  // without fontconfig there is no knowing
  }
  return answer->second;
}

// For a letter that no font has, gnuplot's cairo draws a black box over the whole page.
std::string for_cairo(const std::string& text) {
  std::set<unsigned> unusual;
  for (const char32_t letter : letters_of(text)) {
    if (!is_in_usual_fonts(letter)) unusual.insert(letter);
  }
  if (unusual.empty() || some_font_has(unusual)) return text;
  std::string result;
  for (const char32_t letter : letters_of(text))
    result += unusual.contains(letter) ? code_point_text(letter) : utf8_of(letter);
  return result;
}

// gnuplot escapes neither of these.
std::string for_svg(std::string text) {
  boost::replace_all(text, "&#x", "&#x26;#x");
  boost::replace_all(text, "]]>", "]]&#x3E;");
  return text;
}

}  // namespace

bool is_enhanced(const Phrase& phrase) {
  const auto is_markup = [](const Phrase::Piece& piece) {
    return !piece.is_math && piece.text.find_first_of("\\^@&~{}]") != std::string::npos;
  };
  // Settings such as "h = 1/8" read well without.
  const auto needs_it = [](const Phrase::Piece& piece) {
    return piece.is_math &&
           (piece.text.find('{') != std::string::npos || piece.text.find('=') == std::string::npos);
  };
  return std::ranges::any_of(phrase.pieces, needs_it) && std::ranges::none_of(phrase.pieces, is_markup);
}

std::string gnuplot_expression(const Phrase& phrase, bool enhanced) {
  std::string whole;
  for (const auto& [text, is_math] : phrase.pieces)
    whole += is_math    ? gnuplot_math(text, enhanced)
             : enhanced ? boost::replace_all_copy(text, "_", "\\_")
                        : text;
  if (enhanced) {  // some viewers drop a space at the edge of a style, so an invisible one guards it
    boost::replace_all(whole, " {/", " \u200B{/");
    boost::replace_all(whole, "} ", "}\u200B ");
  }
  const std::string pdf = gnuplot_string(for_cairo(whole));
  const std::string svg = gnuplot_string(for_svg(whole));
  return pdf == svg ? svg : fmt::format("(pdf ? {} : {})", pdf, svg);
}

std::string gnuplot_text(const Phrase& phrase) {
  const bool enhanced = is_enhanced(phrase);
  return gnuplot_expression(phrase, enhanced) + (enhanced ? " enhanced" : " noenhanced");
}

}  // namespace nsverify
