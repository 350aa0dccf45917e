#include "formulas/latex_lines.hpp"

#include <algorithm>
#include <cctype>
#include <utility>

namespace nsverify {
namespace {

using Views = std::vector<std::string_view>;

// The width of a line in ems. An article of 12 points has 33.2, and one of 10 has 34.5.
constexpr double text_ems = 33;
constexpr double indent_ems = 2.7;  // \quad and a sign

// A command with its letters, or one character.
std::string_view latex_token(std::string_view text) {
  if (text[0] != '\\') return text.substr(0, 1);
  std::size_t end = 1;
  while (end < text.size() && std::isalpha(text[end]) != 0) ++end;
  return text.substr(0, std::max<std::size_t>(end, 2));
}

int nesting_of(std::string_view token) {
  return token == "{" || token == "\\left" ? 1 : token == "}" || token == "\\right" ? -1 : 0;
}

// The length of the group that the text starts with, up to its closing token.
std::size_t group_length(std::string_view text) {
  std::size_t length = 0;
  int depth = 0;
  do {
    const std::string_view token = latex_token(text.substr(length));
    depth += nesting_of(token);
    length += token.size();
  } while (depth > 0 && length < text.size());
  return length;
}

double token_ems(std::string_view token) {
  if (token == "+" || token == "-" || token == ">" || token == "&") return 1.25;
  if (token == "\\left" || token == "\\right") return 0.45;  // tall brackets, with their space
  if (token == "\\sqrt") return 1;
  if (token == "\\operatorname") return 0.17;
  if (token == "\\mathrm" || token == "\\text" || token == " " || token == "^" || token == "_") return 0;
  if (token[0] == '\\') return 0.7;
  if (std::isupper(token[0]) != 0 || token == "m" || token == "w")
    return token == "M" || token == "W" ? 1.1 : 0.88;
  return std::isalpha(token[0]) != 0 ? 0.57 : 0.5;
}

// Sooner too much than too little.
double latex_ems(std::string_view text) {
  double width = 0;
  const auto group_ems = [&] {
    const std::size_t length = group_length(text);
    return latex_ems(std::exchange(text, text.substr(length)).substr(1, length - 2));
  };
  for (std::string_view last; !text.empty();) {
    if (text[0] == '{') {
      width += group_ems() * (last == "^" || last == "_" ? 0.87 : last == "\\operatorname" ? 0.85 : 1);
      continue;
    }
    last = latex_token(text);
    text.remove_prefix(last.size());
    if (last == "\\frac") {
      const double above = group_ems();
      width += std::max(above, group_ems()) + 0.25;
    } else if (last == "\\begin" || last == "\\end") {
      text.remove_prefix(group_length(text));
    } else {
      width += token_ems(last);
    }
  }
  return width;
}

// What stands between the spaces that no group encloses: factors and signs.
Views outer_words(std::string_view text) {
  Views words;
  for (std::size_t start = 0, end = 0; start < text.size(); start = ++end) {
    while (end < text.size() && text[end] != ' ') end += group_length(text.substr(end));
    words.push_back(text.substr(start, end - start));
  }
  return words;
}

// The formulas in a group: its arguments, or the parts of its cases.
void add_operands(std::string_view content, Views& operands) {
  bool is_open = false;
  for (std::string_view word : outer_words(content)) {
    if (word == "&" || word == ">" || word == "\\\\" || word.ends_with("{cases}") ||
        word.starts_with("\\text")) {
      is_open = false;
      continue;
    }
    if (!is_open) operands.push_back(word);
    is_open = !word.ends_with(',');
    operands.back() = {operands.back().data(), word.data() + word.size() - (is_open ? 0 : 1)};
  }
}

// The operands within a factor's own groups. Groups that hold names are left out.
Views operands_of(std::string_view factor) {
  Views operands;
  for (std::string_view last; !factor.empty(); factor.remove_prefix(last.size())) {
    const std::string_view group = factor.substr(0, group_length(factor));
    if (group.starts_with("\\left")) add_operands(group.substr(6, group.size() - 12), operands);
    if (group[0] == '{' && last != "\\mathrm" && last != "\\operatorname" && last != "_")
      add_operands(group.substr(1, group.size() - 2), operands);
    last = group;
  }
  return operands;
}

class LineBreaker {
 public:
  LineBreaker(double room, const std::function<std::string()>& new_name) : room_(room), new_name_(new_name) {}

  void define(const std::string& name, std::string_view formula) {
    std::string text = broken(formula);
    definitions.push_back({name, std::move(text)});
  }

  std::string broken(std::string_view formula) {
    std::string text;
    double used = 0;
    const auto add = [&](const std::string& part, double needed, std::string_view sign_after_break) {
      if (used > 0 && used + needed > room_) {
        text += " \\\\\n    &\\quad" + std::string(sign_after_break);
        used = indent_ems;
      }
      text += (text.empty() ? "" : " ") + part;
      used += latex_ems(part);
    };
    for (const Strings& term : terms_of(formula)) {
      // A term starts a new line if it can then stay whole.
      const double whole = latex_ems(join(term, " "));
      add(term[0], whole, "");
      for (std::size_t i = 1; i < term.size(); ++i)
        add(term[i], whole > room_ - indent_ems ? latex_ems(term[i]) : -room_, " \\times");
    }
    return text;
  }

  std::vector<Statements::Definition> definitions;

 private:
  // The factors of each, of which the first has the sign.
  std::vector<Strings> terms_of(std::string_view formula) {
    std::vector<Strings> terms(1);
    std::string sign;
    for (const std::string_view word : outer_words(formula)) {
      if (word == "+" || word == "-") {
        terms.emplace_back();
        sign = std::string(word) + " ";
      } else {
        // Two upright names would read as one.
        const bool follows_name =
            !terms.back().empty() && terms.back().back().ends_with('}') && word.starts_with("\\mathrm");
        terms.back().push_back(std::exchange(sign, "") + (follows_name ? "\\," : "") +
                               narrowed(std::string(word)));
      }
    }
    return terms;
  }

  std::string narrowed(std::string factor) {
    constexpr double widest_name = 4;
    while (latex_ems(factor) > room_ - indent_ems - 1.25) {
      const Views operands = operands_of(factor);
      const auto widest = std::ranges::max_element(operands, {}, latex_ems);
      if (widest == operands.end() || latex_ems(*widest) <= widest_name) break;
      const auto [named, is_new] = names_.try_emplace(std::string(*widest));
      if (is_new) define(named->second = new_name_(), *widest);
      factor.replace(widest->data() - factor.data(), widest->size(), named->second);
      const std::string bracketed = "\\left(" + named->second + "\\right)";
      if (factor.starts_with(bracketed)) factor.replace(0, bracketed.size(), named->second);
    }
    return factor;
  }

  double room_;
  const std::function<std::string()>& new_name_;
  std::map<std::string, std::string> names_;  // by the formula
};

}  // namespace

void break_latex_lines(Statements& statements, const Strings& names,
                       const std::function<std::string()>& new_name) {
  constexpr double equals_ems = 1.4;
  double left_side = latex_ems("c_{1000}");
  for (const auto& name : names) left_side = std::max(left_side, latex_ems(name));
  LineBreaker breaker(std::max(text_ems / 2, text_ems - left_side - equals_ems), new_name);
  for (const auto& [name, text] : statements.definitions) breaker.define(name, text);
  for (auto& result : statements.results) result = breaker.broken(result);
  statements.definitions = std::move(breaker.definitions);
}

}  // namespace nsverify
