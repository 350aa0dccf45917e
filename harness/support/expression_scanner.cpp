#include "harness/support/expression_scanner.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>

#include "harness/support/errors.hpp"

namespace nsverify::syntax {

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

bool starts_name(char c) {
  return std::isalpha(static_cast<unsigned char>(c)) != 0 || c == '_';
}

bool Scanner::is_at_end() {
  peek();
  return position_ == text_.size();
}

char Scanner::peek() {
  while (std::isspace(static_cast<unsigned char>(text_[position_])) != 0) ++position_;
  return text_[position_];
}

bool Scanner::is_next(std::string_view token) {
  peek();
  if (text_.compare(position_, token.size(), token) != 0) return false;
  const char after = text_[position_ + token.size()];
  return !starts_name(token[0]) || !(starts_name(after) || is_digit(after));
}

bool Scanner::accept(std::string_view token) {
  const bool found = is_next(token);
  if (found) position_ += token.size();
  return found;
}

void Scanner::expect(std::string_view token) {
  if (accept(token)) return;
  const bool closes = token == ")" || token == "]";
  if (closes && (starts_name(peek()) || is_digit(peek()) || peek() == '('))
    fail("expected an operator; write products with '*'");
  fail(fmt::format("expected '{}'", token));
}

Expression Scanner::number(const Strings& names) {
  const std::size_t start = position_;
  position_ = std::min(text_.find_first_not_of("0123456789.", start), text_.size());
  std::string digits = text_.substr(start, position_ - start);
  const std::size_t mark = text_.compare(position_, 2, "*^") == 0                                      ? 2
                           : std::string_view("eEdD").find(text_[position_]) != std::string_view::npos ? 1
                                                                                                       : 0;
  std::size_t end = position_ + mark;
  if (mark > 0 && (text_[end] == '+' || text_[end] == '-')) ++end;
  if (mark > 0 && is_digit(text_[end])) {
    while (is_digit(text_[end])) ++end;
    digits += 'e';
    digits.append(text_, position_ + mark, end - position_ - mark);
    position_ = end;
  }
  double value = 0;
  const auto [last, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error == std::errc::result_out_of_range) fail_at(start, "this number is outside the range of a double");
  if (error != std::errc{} || *last != '\0') fail_at(start, "this is not a number");
  const std::size_t after_digits = position_;
  const std::string suffix = word();
  const bool is_real = digits.find_first_of(".e") != std::string::npos;
  // 1.0_8 is a kind, and 0.000_001 is none.
  const bool is_kind = suffix == "_8" || (suffix.starts_with('_') && starts_name(suffix[1]));
  if (!is_real || std::ranges::count(names, suffix) > 0 || !(is_kind || suffix == "f" || suffix == "L"))
    position_ = after_digits;
  return {.kind = Expression::Kind::number, .value = value, .text = digits};
}

std::string Scanner::word() {
  const std::size_t start = position_;
  while (starts_name(text_[position_]) || is_digit(text_[position_])) ++position_;
  return text_.substr(start, position_ - start);
}

void Scanner::fail_at(std::size_t place, const std::string& cause) const {
  refuse("in the formula {}, column {}: {}", in_quotes(text_), place + 1, cause);
}

}  // namespace nsverify::syntax
