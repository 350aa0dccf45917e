#include "harness/outside/table_reader/cells/named_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <boost/regex.hpp>

#include "harness/outside/table_reader/cells/heading.hpp"
#include "harness/outside/table_reader/cells/numeral.hpp"

namespace nsverify {
namespace {

constexpr std::size_t longest_name = 80;

// The numeral that the text starts with, if any.
std::string_view leading_numeral(std::string_view text) {
  text = text.substr(0, 2 * longest_name);
  for (const auto* ends : {" \t;|", " \t;|,)]}\"%"}) {
    std::string_view word = text.substr(0, text.find_first_of(ends));
    if (word.ends_with(',') || word.ends_with(':') || (word.ends_with('.') && !read_numeral(word)))
      word.remove_suffix(1);
    if (read_numeral(word)) return word;
  }
  return {};
}

std::string_view leading_word(std::string_view text) {
  text = text.substr(0, longest_name);
  return text.substr(0, text.find_first_of(" \t,;|"));
}

bool ends_a_phrase(std::string_view rest) {
  const std::size_t next = rest.find_first_not_of(" \t");
  return next == std::string_view::npos || rest[next] == ',' || rest[next] == ';' || rest[next] == '|';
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
  // A count may stand before the name, as in "200   err"; that of "2 norm" is part of it.
  const std::size_t start = std::min(text.find_first_not_of(" \t"), text.size());
  const std::size_t gap = text.find_first_not_of("0123456789", start);
  if (gap != std::string_view::npos && gap > start &&
      (text.substr(gap).starts_with("  ") || (text[gap] == ' ' && gap > start + 1)) &&
      !words_of(text.substr(gap)).empty() && role_of(text.substr(gap)) == Role::error)
    text.remove_prefix(gap);
  constexpr std::string_view decoration = " \t\"'#*>-.";
  const std::size_t first = text.find_first_not_of(decoration);
  if (first == std::string_view::npos) return {};
  return std::string(text.substr(first, text.find_last_not_of(decoration) - first + 1));
}

// The length of what Python puts before a number, as in np.float64(0.1) or [0.1, 0.2].
std::size_t wrapping_of(std::string_view text) {
  static const boost::regex opening(R"((?:(?:\w+\.)?(?:float\d*|[aA]rray|tensor)\()?[\[(]? ?)");
  boost::cmatch match;
  if (text.empty() || std::string_view("[(nftaAj").find(text[0]) == std::string_view::npos ||
      !boost::regex_search(text.data(), text.data() + text.size(), match, opening, boost::match_continuous))
    return 0;
  return !leading_numeral(text).empty() || leading_numeral(text.substr(match.length())).empty()
             ? 0
             : match.length();
}

// The further numbers of "L2 error: 0.1 0.2 0.3", if nothing else is left of the line.
Strings further_numerals(std::string_view rest) {
  Strings numerals;
  while (true) {
    rest.remove_prefix(std::min(rest.find_first_not_of(" \t,"), rest.size()));
    if (rest.find_first_not_of(")] \t") == std::string_view::npos) return numerals;
    if (!rest.starts_with('(')) rest.remove_prefix(wrapping_of(rest));
    const bool is_lost = is_lost_number(leading_word(rest));
    const std::string_view word = is_lost ? leading_word(rest) : leading_numeral(rest);
    const Numeral numeral = read_numeral(word).value_or(Numeral{});
    if (word.empty() || word.starts_with('(') || word.ends_with('s') || (numeral.whole && numeral.value != 0))
      break;
    numerals.emplace_back(is_lost ? "nan" : word);
    rest.remove_prefix(word.size());
  }
  return {};
}

// They are numbered, unless as many names stand before them, as in "u_L2, p_L2: 0.1, 0.2".
void add_further(const Strings& numerals, std::string_view label, std::vector<NamedText>& values) {
  const NamedText first = values.back();
  const Strings names = split_list(label);
  const bool are_named = names.size() == numerals.size() + 1 && !names[0].empty();
  if (are_named) values.back() = {names[0], first.text, "", true};
  for (std::size_t i = 0; i < numerals.size(); ++i) {
    values.push_back({are_named ? names[i + 1] : fmt::format("{} [{}]", first.name, i + 2), numerals[i],
                      are_named ? "" : first.lead, true});
  }
}

// "The error for h = 0.1 is 2e-3" and "error (h = 0.1): 2e-3" become "h = 0.1, error = 2e-3".
std::string in_plain_pairs(std::string_view line) {
  constexpr std::size_t longest_sentence = 400;
  std::string text(line);
  if (text.size() > longest_sentence || text.find_first_of("0123456789") == std::string::npos) return text;
  if (text.find(" is") != std::string::npos || text.find(" and ") != std::string::npos) {
    static const boost::regex verb(R"( is:? +(?=[-+]?\.?\d|nan|NaN|inf))");
    static const boost::regex conjunction(R"((?<=\d) and )");
    static const boost::regex article(R"((^\s*|, )[Tt]he )");
    const std::string paired = boost::regex_replace(text, verb, " = ");
    if (paired != text)
      text = boost::regex_replace(boost::regex_replace(paired, conjunction, ", "), article, "$1");
  }
  static const boost::regex clause(
      R"(([^=:]*?\w)(?:\s*[(\[]\s*(?=\w+\s*=)| (?:for|with|at|on|using|when) (?:an? |the )?))"
      R"(((?:[^\s=:,]++\s*=\s*[-+\d./eE^]++(?:,\s*| and )?)+|\d[\dx ]* [a-z]+)\s*[)\]]?\s*[:=]\s*([-+]?(?:\.?\d|nan|NaN|inf|\*\*).*))");
  boost::smatch match;
  const std::size_t sign = text.find_first_of("=:");
  if (sign == std::string::npos || role_of(text.substr(0, sign)) != Role::error ||
      !boost::regex_match(text, match, clause) || role_of(match.str(1)) != Role::error)
    return text;
  return fmt::format("{}, {} = {}", boost::replace_all_copy(match.str(2), " and ", ", "), trim(match.str(1)),
                     match.str(3));
}

}  // namespace

std::vector<NamedText> named_texts(std::string_view line) {
  const std::string plain = in_plain_pairs(line);
  line = plain;
  std::vector<NamedText> values;
  const bool is_banner = line.substr(std::min(line.find_first_not_of(' '), line.size())).starts_with("**");
  std::string_view since_a_value = line;
  for (std::size_t sign = line.find_first_of("=:"); sign != std::string_view::npos;
       sign = line.find_first_of("=:")) {
    const std::string_view before = line.substr(0, sign);
    const bool is_equation = line[sign] == '=';
    line.remove_prefix(std::min(line.find_first_not_of(" \t", sign + 1), line.size()));
    if (!(line.starts_with('[') || line.starts_with('(')) || role_of(name_in(before)) == Role::error)
      line.remove_prefix(wrapping_of(line));
    const std::string_view numeral = leading_numeral(line);
    const std::string_view word = numeral.empty() ? leading_word(line) : numeral;
    const bool is_lost = numeral.empty() && !is_banner && is_lost_number(word);
    const bool readable = !numeral.empty() || is_lost;
    // A colon also leads to a sentence, or ends a title.
    const bool stands_alone = !word.empty() && ends_a_phrase(line.substr(word.size()));
    if (!readable && (word.find_first_of("=:") != std::string_view::npos || !(is_equation || stands_alone)))
      continue;
    const std::string name = name_in(before);
    // Other long names are sentences, and "0.1 .. 0.2" is a range.
    const bool is_a_name =
        name.size() <= longest_name ||
        (readable &&
         role_of(name.substr(name.size() - std::min(name.size(), 4 * longest_name))) == Role::error);
    if (is_a_name && !words_of(name).empty() && !read_numeral(name) &&
        !line.substr(word.size()).starts_with(" .. ")) {
      const std::string_view lead =
          since_a_value.substr(0, before.data() + before.rfind(name) - since_a_value.data());
      values.push_back({name, std::string(is_lost ? "nan" : word),
                        std::string(lead.substr(0, 2 * longest_name)), readable});
      const Strings further = readable ? further_numerals(line.substr(word.size())) : Strings{};
      if (!further.empty() && role_of(name) == Role::error) add_further(further, before, values);
    }
    if (!readable) continue;
    line.remove_prefix(word.size());
    since_a_value = line;
  }
  return values;
}

std::vector<NamedValue> named_values(std::string_view line) {
  std::vector<NamedValue> values;
  for (const auto& value : named_texts(line)) {
    if (value.readable) values.push_back({value.name, value.text});
  }
  return values;
}

}  // namespace nsverify
