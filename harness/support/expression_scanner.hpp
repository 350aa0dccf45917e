// Takes the signs, words and numbers of a formula in turn.
#pragma once

#include <string>
#include <string_view>

#include "harness/support/expression.hpp"

namespace nsverify::syntax {

bool is_digit(char c);
bool starts_name(char c);

/// `word` and `number` start where it stands, and the others pass over white space. Mistakes throw InputError
/// with their column.
class Scanner {
 public:
  explicit Scanner(std::string text) : text_(std::move(text)) {}

  const std::string& text() const { return text_; }
  std::size_t position() const { return position_; }
  bool is_at_end();

  /// Zero at the end.
  char peek();
  bool is_next(std::string_view token);
  bool accept(std::string_view token);
  void expect(std::string_view token);

  /// The result is empty if no word stands here.
  std::string word();

  /// It also reads Fortran's 1.d0 and 1.0_dp, C's 1.0f and Mathematica's 1.5*^-3. `names` are never suffixes.
  Expression number(const Strings& names);

  [[noreturn]] void fail(const std::string& cause) const { fail_at(position_, cause); }
  [[noreturn]] void fail_at(std::size_t place, const std::string& cause) const;

 private:
  std::string text_;
  std::size_t position_ = 0;
};

}  // namespace nsverify::syntax
