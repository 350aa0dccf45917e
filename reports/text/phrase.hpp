// Text with mathematics in it, for any format.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace nsverify {

/// Mathematics is Unicode with `_{...}` and `^{...}`, as in ‖u − u_{h}‖_{L^{2}}. A letter alone is a
/// variable, and several in a row are an upright name. Users' text is never mathematics.
struct Phrase {
  struct Piece {
    std::string text;
    bool is_math = false;

    bool operator==(const Piece&) const = default;
  };
  std::vector<Piece> pieces{};

  bool empty() const { return pieces.empty(); }
  bool has_math() const;

  /// Itself, or the text if it is empty.
  Phrase or_text(std::string_view text) const;

  Phrase& operator+=(const Phrase& more);
  bool operator==(const Phrase&) const = default;
};

Phrase text_phrase(std::string_view text);
Phrase math_phrase(std::string_view math);
Phrase operator+(Phrase first, const Phrase& second);
Phrase operator+(Phrase first, std::string_view text);

/// "-1.5e-03" as −1.5 × 10^{−3}, and "1e-03" as 10^{−3}.
std::string number_as_math(std::string_view number);

struct MathToken {
  enum class Kind { variable, name, symbol, subscript, superscript, end_of_subscript, end_of_superscript };
  Kind kind;
  std::string text;  ///< as it is written
};
std::vector<MathToken> math_tokens(std::string_view math);

}  // namespace nsverify
