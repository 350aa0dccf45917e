// The letters of UTF-8 text.
#pragma once

#include <string>
#include <string_view>

namespace nsverify {

/// It drops the bytes that are not UTF-8.
std::u32string letters_of(std::string_view text);
std::string utf8_of(std::u32string_view letters);
std::string utf8_of(char32_t letter);

/// "[U+4E2D]", for a letter that no font has.
std::string code_point_text(char32_t letter);

/// At most so many letters, of which the last is an ellipsis if any are lost.
std::string shortened(std::string_view text, std::size_t most);

}  // namespace nsverify
