#include "reports/text/escape.hpp"

#include <algorithm>
#include <cctype>
#include <map>

#include "harness/support/text.hpp"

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

std::string replaced(std::string_view text,
                     const std::map<std::string_view, std::string_view>& replacements) {
  std::string result;
  while (!text.empty()) {
    const auto found = std::find_if(replacements.begin(), replacements.end(),
                                    [&](const auto& entry) { return text.starts_with(entry.first); });
    result += found == replacements.end() ? text.substr(0, 1) : found->second;
    text.remove_prefix(found == replacements.end() ? 1 : found->first.size());
  }
  return result;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result = valid_utf8(text);
  std::replace_if(
      result.begin(), result.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return result;
}

std::string markdown_text(std::string_view text) {
  const std::string line = printable(text);
  std::string result;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    const bool inside_word = i > 0 && alphanumeric(line[i - 1]) && alphanumeric(line[i + 1]);
    const bool starts_list = i == 0 && among(c, "+-") && line[1] == ' ';
    if (c == '<') {
      result += "&lt;";
    } else {
      if (among(c, "\\`*[]>|#~$&") || (c == '_' && !inside_word) || starts_list) result += '\\';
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

std::string latex_text(std::string_view text) {
  // Brackets and stars would be read as arguments of the line break before them. pdfLaTeX knows no Greek
  // letters as text.
  static const std::map<std::string_view, std::string_view> commands{{"\\", "\\textbackslash{}"},
                                                                     {"{", "\\{"},
                                                                     {"}", "\\}"},
                                                                     {"$", "\\$"},
                                                                     {"&", "\\&"},
                                                                     {"#", "\\#"},
                                                                     {"%", "\\%"},
                                                                     {"_", "\\_"},
                                                                     {"^", "\\textasciicircum{}"},
                                                                     {"~", "\\textasciitilde{}"},
                                                                     {"<", "\\textless{}"},
                                                                     {">", "\\textgreater{}"},
                                                                     {"|", "\\textbar{}"},
                                                                     {"`", "\\textasciigrave{}"},
                                                                     {"\"", "\\texttt{\\char34}"},
                                                                     {"[", "{[}"},
                                                                     {"]", "{]}"},
                                                                     {"*", "{*}"},
                                                                     {"--", "-{}-"},
                                                                     {"\u00B1", "$\\pm$"},
                                                                     {"\u2212", "$-$"},
                                                                     {"\u221E", "$\\infty$"},
                                                                     {"\u2016", "$\\|$"},
                                                                     {"\u2207", "$\\nabla$"},
                                                                     {"\u2082", "$_2$"},
                                                                     {"\u2081", "$_1$"},
                                                                     {"\u0394", "$\\Delta$"},
                                                                     {"\u03B1", "$\\alpha$"},
                                                                     {"\u03B5", "$\\varepsilon$"},
                                                                     {"\u03BD", "$\\nu$"},
                                                                     {"\u03C4", "$\\tau$"},
                                                                     {"\u03C9", "$\\omega$"}};
  return replaced(printable(text), commands);
}

std::string xml_text(std::string_view text) {
  static const std::map<std::string_view, std::string_view> entities{
      {"&", "&amp;"},  {"<", "&lt;"},   {">", "&gt;"},  {"\"", "&quot;"},
      {"'", "&apos;"}, {"\uFFFE", " "}, {"\uFFFF", " "}};
  return replaced(printable(text), entities);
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
