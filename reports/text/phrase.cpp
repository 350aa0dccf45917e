#include "reports/text/phrase.hpp"

#include <algorithm>
#include <cstdlib>

#include "reports/text/escape.hpp"
#include "reports/text/letters.hpp"

namespace nsverify {

bool Phrase::has_math() const {
  return std::ranges::any_of(pieces, &Piece::is_math);
}

Phrase Phrase::or_text(std::string_view text) const {
  return empty() ? text_phrase(text) : *this;
}

Phrase& Phrase::operator+=(const Phrase& more) {
  for (const auto& piece : more.pieces) {
    if (!empty() && !pieces.back().is_math && !piece.is_math) {
      pieces.back().text += piece.text;
    } else {
      pieces.push_back(piece);
    }
  }
  return *this;
}

Phrase text_phrase(std::string_view text) {
  if (text.empty()) return {};
  return Phrase{{{printable(text)}}};
}

Phrase math_phrase(std::string_view math) {
  return {{{std::string(math), true}}};
}

Phrase operator+(Phrase first, const Phrase& second) {
  first += second;
  return first;
}

Phrase operator+(Phrase first, std::string_view text) {
  return std::move(first) + text_phrase(text);
}

std::string number_as_math(std::string_view number) {
  if (number.starts_with('-')) return "−" + number_as_math(number.substr(1));
  const std::size_t exponent_at = number.find('e');
  std::string digits(number.substr(0, exponent_at));
  if (exponent_at == std::string_view::npos) return digits;
  const int exponent = std::atoi(std::string(number.substr(exponent_at + 1)).c_str());
  return (digits == "1" ? "" : digits + " × ") + "10^{" + number_as_math(std::to_string(exponent)) + "}";
}

std::vector<MathToken> math_tokens(std::string_view math) {
  using enum MathToken::Kind;
  const auto is_latin = [](char32_t c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  const std::u32string letters = letters_of(math);
  std::vector<MathToken> tokens;
  std::vector<MathToken::Kind> open;
  for (std::size_t at = 0, length = 1; at < letters.size(); at += length, length = 1) {
    const char32_t letter = letters[at];
    MathToken::Kind kind = letter >= U'α' && letter <= U'ω' ? variable : symbol;
    if ((letter == '_' || letter == '^') && letters[at + 1] == '{') {
      kind = letter == '_' ? subscript : superscript;
      open.push_back(letter == '_' ? end_of_subscript : end_of_superscript);
      length = 2;
    } else if (letter == '}' && !open.empty()) {
      kind = open.back();
      open.pop_back();
    } else if (is_latin(letter)) {
      while (is_latin(letters[at + length])) ++length;
      kind = length == 1 ? variable : name;
    }
    tokens.push_back({kind, utf8_of(letters.substr(at, length))});
  }
  return tokens;
}

}  // namespace nsverify
