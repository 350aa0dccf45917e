#include "reports/text/letters.hpp"

#include <fmt/format.h>

#include <boost/locale/encoding_utf.hpp>

namespace nsverify {

std::u32string letters_of(std::string_view text) {
  return boost::locale::conv::utf_to_utf<char32_t>(text.data(), text.data() + text.size());
}

std::string utf8_of(std::u32string_view letters) {
  return boost::locale::conv::utf_to_utf<char>(letters.data(), letters.data() + letters.size());
}

std::string utf8_of(char32_t letter) {
  return utf8_of({&letter, 1});
}

std::string code_point_text(char32_t letter) {
  return fmt::format("[U+{:04X}]", static_cast<unsigned>(letter));
}

std::string shortened(std::string_view text, std::size_t most) {
  const std::u32string letters = letters_of(text);
  return utf8_of(letters.size() <= most ? letters : letters.substr(0, most - 1) + U'…');
}

}  // namespace nsverify
