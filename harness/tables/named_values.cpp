#include "harness/tables/named_values.hpp"

#include <algorithm>

#include "harness/tables/heading.hpp"
#include "harness/tables/numeral.hpp"

namespace nsverify {
namespace {

constexpr std::size_t longest_name = 80;

// The numeral that the text starts with, if any.
std::string_view leading_numeral(std::string_view text) {
  text = text.substr(0, 2 * longest_name);
  for (const auto* ends : {" \t;|", " \t;|,)]}\""}) {
    std::string_view word = text.substr(0, text.find_first_of(ends));
    if (word.ends_with(',') || word.ends_with(':') || (word.ends_with('.') && !read_numeral(word)))
      word.remove_suffix(1);
    if (read_numeral(word)) return word;
  }
  return {};
}

// Without what stands between it and the value before, and a tag such as "[info]".
std::string name_in(std::string_view text) {
  int depth = 0;
  for (std::size_t i = text.size(); i-- > 0;) {
    depth += static_cast<int>(text[i] == ')' || text[i] == '}') -
             static_cast<int>(text[i] == '(' || text[i] == '{');
    const bool ends_a_tag = text.substr(i).starts_with("] ") && !trim(text.substr(i + 1)).empty();
    if (depth < 0 || (depth == 0 && (text[i] == ',' || text[i] == ';' || ends_a_tag ||
                                     text.substr(i).starts_with(" | ")))) {
      text.remove_prefix(text[i] == ' ' ? i + 2 : i + 1);
      break;
    }
  }
  constexpr std::string_view decoration = " \t\"'#*>-.";
  const std::size_t first = text.find_first_not_of(decoration);
  if (first == std::string_view::npos) return {};
  return std::string(text.substr(first, text.find_last_not_of(decoration) - first + 1));
}

}  // namespace

std::vector<NamedValue> named_values(std::string_view line) {
  std::vector<NamedValue> values;
  for (std::size_t sign = line.find_first_of("=:"); sign != std::string_view::npos;
       sign = line.find_first_of("=:")) {
    const std::string_view before = line.substr(0, sign);
    line.remove_prefix(std::min(line.find_first_not_of(" \t", sign + 1), line.size()));
    const std::string_view numeral = leading_numeral(line);
    if (numeral.empty()) continue;
    line.remove_prefix(numeral.size());
    const std::string name = name_in(before);
    if (name.size() <= longest_name && !words_of(name).empty() && !read_numeral(name))
      values.push_back({name, std::string(numeral)});
  }
  return values;
}

}  // namespace nsverify
