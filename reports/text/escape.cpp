#include "reports/text/escape.hpp"

#include <algorithm>
#include <cctype>
#include <map>

#include "reports/text/letters.hpp"

namespace nsverify {
namespace {

bool among(char c, std::string_view characters) {
  return characters.find(c) != std::string_view::npos;
}

bool alphanumeric(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0;
}

std::string enclosed(std::string_view text, char quote, std::string_view inner_quote) {
  std::string result(1, quote);
  for (const char& c : text) result += c == quote ? inner_quote : std::string_view(&c, 1);
  return result + quote;
}

// Where a backslash must stand, so that the line starts no list and is no rule; or npos.
std::size_t block_marker_in(const std::string& line) {
  const std::size_t start = std::min(line.find_first_not_of(' '), line.size());
  const std::size_t sign = std::min(line.find_first_not_of("0123456789", start), line.size());
  const bool is_rule = line.find_first_not_of("- ") == std::string::npos;
  const bool is_item =
      among(line[sign], sign > start ? ".)" : "+-") && (sign + 1 == line.size() || line[sign + 1] == ' ');
  return is_rule || is_item ? sign : std::string::npos;
}

}  // namespace

std::string printable(std::string_view text) {
  std::u32string letters = letters_of(text);
  const auto is_control = [](char32_t c) {
    return c < ' ' || (c >= 0x7F && c < 0xA0) || c == 0xFFFE || c == 0xFFFF;
  };
  std::ranges::replace_if(letters, is_control, ' ');
  return utf8_of(letters);
}

std::string markdown_text(std::string_view text) {
  const std::string line = printable(text);
  const std::size_t marker = block_marker_in(line);
  std::string result;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    const bool inside_word = i > 0 && alphanumeric(line[i - 1]) && alphanumeric(line[i + 1]);
    if (c == '<') {
      result += "&lt;";
    } else {
      if (among(c, "\\`*[]>|#~$&") || (c == '_' && !inside_word) || i == marker) result += '\\';
      result += c;
    }
  }
  return result;
}

std::string markdown_code_block(std::string_view text, std::string_view language) {
  std::string fence = "```";
  while (text.find(fence) != std::string_view::npos) fence += '`';
  return std::string(fence).append(language).append("\n").append(text).append("\n").append(fence).append(
      "\n");
}

std::string csv_text(std::string_view text) {
  std::string field(!text.empty() && among(text[0], "=+-@\t\r") ? "'" : "");
  field += text;
  return field.find_first_of(",\"\r\n") == std::string::npos ? field : enclosed(field, '"', "\"\"");
}

std::string xml_text(std::string_view text) {
  static const std::map<char, std::string_view> entities{
      {'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&apos;"}};
  std::string result;
  for (const char& c : printable(text))
    result += entities.contains(c) ? entities.at(c) : std::string_view(&c, 1);
  return result;
}

std::string gnuplot_string(std::string_view text) {
  // The typographic quote stands in, so that no text can end the string.
  return enclosed(printable(text), '\'', "\u2019");
}

std::string shell_word(std::string_view text) {
  const auto plain = [](char c) { return alphanumeric(c) || among(c, "-_./:,=+"); };
  return !text.empty() && std::all_of(text.begin(), text.end(), plain) ? std::string(text)
                                                                       : enclosed(text, '\'', "'\\''");
}

std::string file_name_part(std::string_view text) {
  constexpr std::size_t longest = 80;
  std::string name;
  for (const char c : text.substr(0, longest)) {
    if (alphanumeric(c) || c == '_' || (c == '.' && !name.empty())) {
      name += c;
    } else if (!name.empty() && name.back() != '-') {
      name += '-';
    }
  }
  while (!name.empty() && among(name.back(), "-.")) name.pop_back();
  return name.empty() ? "study" : name;
}

}  // namespace nsverify
