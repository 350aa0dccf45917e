#include "harness/outside/table_reader/cells/labels.hpp"

#include <algorithm>
#include <boost/regex.hpp>
#include "harness/outside/table_reader/cells/heading.hpp"
#include "harness/outside/table_reader/cells/named_values.hpp"
#include "harness/outside/table_reader/cells/numeral.hpp"

namespace nsverify {
namespace {

std::optional<std::string> degree_in(const std::string& text) {
  constexpr std::size_t longest_title = 300;
  // It must not match the P2P1 of a pair of elements, the L2 of a norm, or the order 1.98 of a result.
  static const boost::regex degree(
      R"((?:\b(?i:degree|deg|polydeg|(?:element|polynomial) order)\s*[=:]?\s*|\b(?:[PQ]|DG|CG|RT|BDM|DGQ)[_^ (]?|\bFE_\w+(?:<[\d,]+>)?\()(\d{1,2})(?![\w]|\.\d))");
  static const boost::regex word(
      R"(\b(linear|quadratic|cubic|quartic)\b(?:\s+\w+)?\s*(?:$|element|basis|polynomial))",
      boost::regex::icase);
  const std::string start = text.substr(0, longest_title);
  boost::smatch match;
  if (boost::regex_search(start, match, degree)) return match.str(1);
  if (!boost::regex_search(start, match, word)) return std::nullopt;
  const Strings words{"linear", "quadratic", "cubic", "quartic"};
  return std::to_string(std::ranges::find(words, lower_case(match.str(1))) - words.begin() + 1);
}

}  // namespace

Labels labels_in(const std::string& text) {
  Labels labels;
  for (const auto& [name, numeral] : named_values(text)) {
    const Strings words = words_of(name);
    if (role_of(name) != Role::error && (role_of(name) != Role::rate || read_numeral(numeral)->whole))
      labels.push_back(
          {words.size() > 1 && words.back().size() < 3 && !names_a_degree(name) ? words.back() : name,
           numeral});
  }
  if (const auto degree = degree_in(text); degree && !degree_among(labels))
    labels.push_back({"degree", *degree});
  return labels;
}

std::optional<double> degree_among(const Labels& labels) {
  for (const auto& [name, text] : labels) {
    const auto numeral = read_numeral(text);
    if (numeral && numeral->whole && names_a_degree(name)) return numeral->value;
    if (const auto degree = degree_in(text); degree && !numeral) return std::stod(*degree);
  }
  return std::nullopt;
}

std::optional<double> value_of_label(const std::string& name, const Labels& labels) {
  for (const auto& label : labels) {
    const auto numeral = read_numeral(label.text);
    if (numeral && join(words_of(label.name), "") == join(words_of(name), "")) return numeral->value;
  }
  return name.size() == 1 || names_a_degree(name) ? degree_among(labels) : std::nullopt;
}

}  // namespace nsverify
