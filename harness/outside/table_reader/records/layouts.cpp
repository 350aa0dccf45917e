#include "harness/outside/table_reader/records/layouts.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <utility>

#include <boost/regex.hpp>
#include "harness/outside/table_reader/cells/numeral.hpp"
#include "harness/outside/table_reader/records/latex_rows.hpp"
#include "harness/outside/table_reader/records/named_records.hpp"

namespace nsverify {
namespace {

using Take = std::function<void(CutLine)>;

bool is_rule(std::string_view line) {
  // DocOnce writes each column's alignment into the rule.
  if (line.starts_with("|--") && line.find_first_not_of("|-lcr ") == std::string_view::npos) return true;
  return line.find_first_not_of("-=+|:_*~#%,;\" \t") == std::string_view::npos;
}

// A comment's sign becomes a space, so that the headings stay above their columns.
bool uncomment(std::string& line) {
  const std::size_t first = line.find_first_not_of(" \t");
  if (first == std::string::npos || std::string_view("#%!").find(line[first]) == std::string_view::npos)
    return false;
  if (is_spreadsheet_error(std::string_view(line).substr(first))) return false;
  const std::size_t next = line.find_first_not_of("#%! ", first);
  // A column may be named "#".
  if (next != std::string::npos && std::string_view(",;|").find(line[next]) != std::string_view::npos)
    return false;
  std::fill(line.begin() + first, line.begin() + std::min(next, line.size()), ' ');
  return true;
}

Strings split_at_bars(std::string line) {
  constexpr char bar = '\x01';
  line = trim(line);
  boost::replace_all(line, "\\|", std::string(1, bar));
  // The bars of a norm have no space on their inner side.
  if (line.find(" | ") != std::string::npos) boost::replace_all(line, "||", std::string(2, bar));
  if (line.starts_with('|')) line.erase(0, 1);
  if (line.ends_with('|')) line.pop_back();
  Strings cells = split_fields(line, '|', max_table_columns);
  for (auto& cell : cells) {
    std::replace(cell.begin(), cell.end(), bar, '|');
    for (const std::string_view mark : {"**", "__", "*", "`"}) {
      if (cell.size() > 2 * mark.size() && cell.starts_with(mark) && cell.ends_with(mark) && !is_rule(cell))
        cell = cell.substr(mark.size(), cell.size() - 2 * mark.size());
    }
    if (cell.size() > 2 && cell.starts_with('$') && cell.ends_with('$')) cell = without_latex(cell);
    boost::replace_all(cell, "\\_", "_");
  }
  return cells;
}

// "1.2e-3 (2.01)" is an error with its rate.
void set_brackets_aside(CutLine& line) {
  for (std::size_t i = 0; i < line.cells.size(); ++i) {
    std::string& cell = line.cells[i];
    const std::size_t bracket = cell.rfind('(');
    if (bracket == std::string::npos || read_numeral(cell)) continue;
    const std::string rate = cell.substr(bracket);
    if (!read_numeral(trim(cell.substr(0, bracket))) || !(read_numeral(rate) || is_blank(rate))) continue;
    line.bracketed[i] = rate;
    cell = trim(cell.substr(0, bracket));
  }
}

CutLine cut_at(char separator, std::string line, int number) {
  CutLine cut{.number = number};
  if (is_rule(line)) return cut;
  cut.commented = uncomment(line);
  if (line.find(separator) == std::string::npos) {
    cut.cells = {""};
    return cut;
  }
  cut.cells = separator == '|' ? split_at_bars(line) : split_fields(line, separator, max_table_columns);
  // With decimal commas, commas cut a line of another layout too.
  const auto holds_two = [&](const std::string& cell) {
    const std::size_t gap = cell.find_first_of(" \t;|");
    return gap != std::string::npos && read_numeral(cell.substr(0, gap)) &&
           read_numeral(trim(cell.substr(gap + 1)));
  };
  set_brackets_aside(cut);
  if (separator == ',' && std::any_of(cut.cells.begin(), cut.cells.end(), holds_two) &&
      line.find('"') == std::string::npos)
    cut.cells = {""};
  return cut;
}

Layout separated_by(char separator, Form form, const std::string& name) {
  return {name,
          [separator](const Strings& lines, const Take& take) {
            const auto is_open = [](const std::string& line) {
              return std::count(line.begin(), line.end(), '"') % 2 == 1;
            };
            for (int i = 0; i < std::ssize(lines); ++i) {
              // A spreadsheet's heading may have a line break in it.
              const bool broken = i + 1 < std::ssize(lines) && is_open(lines[i]) && is_open(lines[i + 1]);
              take(cut_at(separator, broken ? lines[i] + " " + lines[i + 1] : lines[i], i + 1));
              if (broken) ++i;
            }
          },
          form};
}

void cut_latex(const Strings& lines, const Take& take) {
  for_latex_rows(lines, [&](CutLine row) {
    set_brackets_aside(row);
    take(std::move(row));
  });
}

void cut_named_values(const Strings& lines, const Take& take) {
  for (CutLine& record : named_records(lines)) take(std::move(record));
}

void cut_aligned(const Strings& lines, const Take& take) {
  for (int i = 0; i < std::ssize(lines); ++i) take(cut_at_spaces(lines[i], i + 1));
}

}  // namespace

CutLine cut_at_spaces(std::string_view line, int number) {
  CutLine cut{.number = number};
  if (is_rule(line)) return cut;
  std::string text(line);
  cut.commented = uncomment(text);
  constexpr int tab_width = 8;
  int column = 0;
  bool inside = false;
  // "(64 , 128)" and "8 x 8" are one cell each, and so is a heading or label "h = 1/2" beside a bar.
  static const boost::regex grid(
      R"(\(\s*\d+(?:\s*,\s*\d+){1,2}\s*\)|(?<![\d.])\d+(?: (?:x|\xC3\x97) \d+){1,2}(?![\d.^-])|)"
      R"(\b\w{1,3} = [\d./]+(?= +\|| +\w{1,3} = |\s*$))");
  constexpr char glue = '\x01';
  if (text.find_first_of("(x\xC3|") != std::string::npos) {
    text = boost::regex_replace(text, grid, [](const boost::smatch& match) {
      return boost::replace_all_copy(match.str(), " ", std::string(1, glue));
    });
  }
  for (const char c : text) {
    if (c == ' ' || c == '\t') {
      inside = false;
      column += c == ' ' ? 1 : tab_width - column % tab_width;
      continue;
    }
    if (!std::exchange(inside, true)) {
      if (cut.cells.size() > max_table_columns) return cut;
      cut.cells.emplace_back();
      cut.extents.push_back({column, column});
    }
    cut.cells.back() += c == glue ? ' ' : c;
    if ((c & 0xC0) != 0x80) cut.extents.back().last = column++;
  }
  for (std::size_t i = cut.cells.size(); i-- > 0;) {
    std::string& cell = cut.cells[i];
    // "( 2.01)" is one cell, and a bar is none.
    const bool is_a_norm = cell.starts_with("||") && cell.size() > 4;
    if (cell.ends_with(':') || (cell.ends_with('|') && !is_a_norm)) cell.pop_back();
    if (cell.ends_with(',') && read_numeral(cell.substr(0, cell.size() - 1))) cell.pop_back();
    if (cell.starts_with('|') && read_numeral(cell.substr(1))) cell.erase(0, 1);
    if (cell == "(" && i + 1 < cut.cells.size()) cut.cells[i + 1].insert(0, 1, '(');
    if (!cell.empty() && cell != "(" && cell != "|" && cell != "->") continue;
    cut.cells.erase(cut.cells.begin() + i);
    cut.extents.erase(cut.extents.begin() + i);
  }
  return cut;
}

const std::vector<Layout>& layouts() {
  static const std::vector<Layout> all{{"a LaTeX table", cut_latex, Form::latex},
                                       separated_by('|', Form::bars, "columns between bars"),
                                       separated_by(';', Form::semicolons, "columns between semicolons"),
                                       separated_by('\t', Form::tabs, "columns between tabs"),
                                       separated_by(',', Form::commas, "columns between commas"),
                                       {"named values", cut_named_values, Form::named_values},
                                       {"columns between spaces", cut_aligned, Form::spaces}};
  return all;
}

Strings plain_lines(std::string_view text) {
  Strings lines(1);
  while (!text.empty()) {
    std::size_t length = 1;
    const auto replace = [&](std::initializer_list<std::string_view> signs, char plain) {
      const auto sign =
          std::find_if(signs.begin(), signs.end(), [&](auto some) { return text.starts_with(some); });
      if (sign == signs.end()) return false;
      length = sign->size();
      if (plain != 0) lines.back() += plain;
      return true;
    };
    const auto follows_a_word = [&] {
      const std::size_t last = lines.back().find_last_not_of(' ');
      return last != std::string::npos && std::isalpha(static_cast<unsigned char>(lines.back()[last])) != 0;
    };
    if (text[0] == '\n') {
      lines.emplace_back();
    } else if (text.starts_with("\x1b[")) {
      length = std::min(text.find_first_not_of("0123456789;", 2), text.size() - 1) + 1;
    } else if (text.starts_with("\xEF\xBC") && text.size() > 2 && (text[2] & 0xC0) == 0x80) {  // full width
      lines.back() += static_cast<char>((text[2] & 0x3F) + ' ');
      length = 3;
    } else if (text.starts_with("\xE2\x94") || text.starts_with("\xE2\x95")) {  // box drawing
      if (!replace({"\u2502", "\u2503", "\u2551"}, '|')) lines.back() += '-';
      length = std::min<std::size_t>(3, text.size());
    } else if ((text[0] & 0x80) == 0 ||
               !(replace({"\u2212", "\u2010", "\u2011", "\u2013", "\u2014"}, '-') ||
                 replace({"\u00A0", "\u2009", "\u202F", "\u3000"}, ' ') ||
                 (follows_a_word() && replace({"\u2248"}, '=')) || replace({"\uFEFF", "\u200B"}, 0))) {
      if (text[0] != '\x1A') lines.back() += text[0];
    }
    text.remove_prefix(length);
  }
  return lines;
}

}  // namespace nsverify
