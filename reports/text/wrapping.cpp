#include "reports/text/wrapping.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "reports/text/latex_text.hpp"
#include "reports/text/letters.hpp"

namespace nsverify {
namespace {

double letter_width(char32_t letter) {
  constexpr std::array<std::pair<std::u32string_view, double>, 8> classes{
      {{U"!',.:;[]il|·", 0.28},
       {U" -fj", 0.34},
       {U"()Irst_", 0.39},
       {U"cezℓ", 0.45},
       {U"0123456789$*/?\\^`ago{}~‖", 0.5},
       {U"\"JSbdhknpquvxy", 0.56},
       {U"#%m", 0.84},
       {U"MWÆŒŴ", 1.03}}};
  for (const auto& [letters, width] : classes) {
    if (letters.find(letter) != std::u32string_view::npos) return width;
  }
  if (letter < 0x80) return 0.79;
  if (!latex_has_letter(letter)) return width_of(text_phrase(code_point_text(letter)));
  const bool may_be_wide =
      (letter >= U'Ѐ' && letter <= U'Я') || (letter >= 0x2000 && letter != U'−' && letter != U'∇');
  return may_be_wide ? 1.15 : 0.84;
}

double text_width(std::string_view text) {
  double width = 0;
  for (const char32_t letter : letters_of(text)) width += letter_width(letter);
  return width;
}

double math_width(std::string_view math) {
  using enum MathToken::Kind;
  constexpr double script_scale = 0.87;  // small fonts are wider for their size
  double width = 0;
  int depth = 0;
  for (const auto& [kind, text] : math_tokens(math)) {
    if (kind == subscript || kind == superscript) {
      ++depth;
    } else if (kind == end_of_subscript || kind == end_of_superscript) {
      --depth;
      width += 0.06;
    } else {
      width += (text_width(text) + (kind == variable ? 0.05 : 0)) * (depth > 0 ? script_scale : 1);
    }
  }
  return width;
}

// Each letter of the text, and each piece of mathematics.
std::vector<Phrase> unbreakable_parts(const Phrase& phrase) {
  std::vector<Phrase> parts;
  for (const auto& [text, is_math] : phrase.pieces) {
    if (is_math) parts.push_back(math_phrase(text));
    for (const char32_t letter : letters_of(is_math ? "" : text))
      parts.push_back(text_phrase(utf8_of(letter)));
  }
  return parts;
}

bool is_one_of(const Phrase& part, std::string_view characters) {
  const std::string& text = part.pieces[0].text;
  return text.size() == 1 && characters.find(text[0]) != std::string_view::npos;
}

// How many of the parts go on the next line.
std::size_t line_length(std::span<const Phrase> parts, double width) {
  std::size_t fitting = 1;
  for (double used = width_of(parts[0]); fitting < parts.size(); ++fitting) {
    used += width_of(parts[fitting]);
    const bool may_hang = is_one_of(parts[fitting], " ,") && !is_one_of(parts[fitting - 1], " ,");
    if (used > width && !may_hang) break;
  }
  if (fitting == parts.size() || is_one_of(parts[fitting], " ")) return fitting;
  for (const std::string_view breaks : {" ", ":,;", "=/_-.)"}) {
    for (std::size_t length = fitting; length > fitting / 4; --length) {
      if (is_one_of(parts[length - 1], breaks)) return length;
    }
  }
  return fitting;
}

}  // namespace

double width_of(const Phrase& phrase) {
  double width = 0;
  for (const auto& [text, is_math] : phrase.pieces) width += is_math ? math_width(text) : text_width(text);
  return width;
}

double width_of(const std::vector<Phrase>& lines) {
  double width = 0;
  for (const auto& line : lines) width = std::max(width, width_of(line));
  return width;
}

std::vector<Phrase> wrapped(const Phrase& phrase, double width, std::size_t most_lines) {
  if (phrase.empty()) return {};
  if (width_of(phrase) <= width) return {phrase};
  const std::vector<Phrase> parts = unbreakable_parts(phrase);
  std::vector<Phrase> lines;
  for (std::span rest(parts); !rest.empty();) {
    if (is_one_of(rest[0], " ")) {
      rest = rest.subspan(1);
    } else if (lines.size() == most_lines) {
      lines.back() += text_phrase("…");
      break;
    } else {
      std::size_t length = line_length(rest, width);
      while (is_one_of(rest[length - 1], " ")) --length;
      lines.emplace_back();
      for (const auto& part : rest.first(length)) lines.back() += part;
      rest = rest.subspan(length);
    }
  }
  return lines;
}

}  // namespace nsverify
