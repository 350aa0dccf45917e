#include "reports/tables/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>

#include "harness/support/text.hpp"
#include "reports/text/escape.hpp"
#include "reports/text/html_text.hpp"

namespace nsverify {
namespace {

std::size_t characters_in(const std::string& text) {
  return std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; });
}

// The headings and then the rows, all of full length.
std::vector<Table::Row> all_rows(const Table& table) {
  std::vector<Table::Row> rows(1);
  for (const auto& column : table.columns) rows[0].emplace_back(column.heading, column.shown);
  rows.insert(rows.end(), table.rows.begin(), table.rows.end());
  for (auto& row : rows) row.resize(table.columns.size());
  return rows;
}

std::string html_cell(const Table::Cell& cell, const Table::Column& column, bool is_heading) {
  constexpr std::size_t longest_unbroken = 28;
  Strings classes;
  if (column.align == Table::Align::left) classes.emplace_back("left");
  if (cell.verdict) classes.push_back(to_string(*cell.verdict));
  if (characters_in(cell.text) > longest_unbroken) classes.emplace_back("long");
  std::string attributes = classes.empty() ? "" : fmt::format(" class=\"{}\"", join(classes, " "));
  if (cell.shown.has_math()) attributes += fmt::format(" title=\"{}\"", xml_text(cell.text));
  std::string content = html_of(cell.shown.or_text(cell.text));
  if ((is_heading || column.align == Table::Align::left) && !cell.shown.has_math()) {
    for (const std::string sign : {":", ",", "="}) boost::replace_all(content, sign, sign + "<wbr>");
  }
  if (cell.strong) content = "<b>" + content + "</b>";
  if (!cell.page.empty())
    content = fmt::format("<a href=\"{}.html\">{}</a>", link_target(cell.page), content);
  return fmt::format("<{0}{1}>{2}</{0}>", is_heading ? "th" : "td", attributes, content);
}

std::string html_spans(const std::vector<Table::Column>& columns) {
  if (std::ranges::count(columns, "", &Table::Column::above) == std::ssize(columns)) return "";
  std::string row = "<tr>";
  for (auto first = columns.begin(), last = first; first != columns.end(); first = last) {
    last =
        std::find_if(first, columns.end(), [&](const auto& column) { return column.above != first->above; });
    row += fmt::format("<th colspan=\"{}\">{}</th>", last - first, xml_text(first->above));
  }
  return row + "</tr>\n";
}

}  // namespace

std::string coloured(const std::string& text, Verdict verdict, bool colour) {
  if (!colour) return text;
  const int code = verdict == Verdict::pass ? 32 : verdict == Verdict::fail ? 31 : 33;
  return fmt::format("\x1b[{}m{}\x1b[0m", code, text);
}

std::string sign_of(Verdict verdict) {
  return verdict == Verdict::pass ? "\u2705" : verdict == Verdict::fail ? "\u274C" : "\u2754";
}

std::string to_terminal(const Table& table, bool colour) {
  const auto rows = all_rows(table);
  std::vector<std::size_t> widths(table.columns.size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], characters_in(row[i].text));
  }
  std::string text;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - characters_in(row[i].text), ' ');
      const std::string plain = printable(row[i].text);
      const std::string shown = row[i].verdict ? coloured(plain, *row[i].verdict, colour) : plain;
      line += (table.columns[i].align == Table::Align::left ? shown + padding : padding + shown) + "  ";
    }
    line.erase(line.find_last_not_of(' ') + 1);
    text += colour && &row == rows.data() ? fmt::format("\x1b[1m{}\x1b[0m\n", line) : line + "\n";
  }
  return text;
}

std::string to_markdown(const Table& table) {
  std::string text;
  const auto rows = all_rows(table);
  for (const auto& row : rows) {
    for (const auto& cell : row) {
      const char* emphasis = cell.strong && !cell.text.empty() ? "**" : "";
      std::string content = markdown_text(cell.text);
      if (!cell.page.empty()) content = fmt::format("[{}]({}.md)", content, link_target(cell.page));
      text += fmt::format("| {}{}{}{} ", cell.verdict ? sign_of(*cell.verdict) + " " : "", emphasis, content,
                          emphasis);
    }
    text += "|\n";
    if (&row != rows.data()) continue;
    for (const auto& column : table.columns) text += column.align == Table::Align::left ? "|:--" : "|--:";
    text += "|\n";
  }
  return text;
}

std::string to_html(const Table& table) {
  std::string html = fmt::format("<div class=\"scrolls\"><table{}>\n{}",
                                 table.ends_in_prose ? " class=\"prose\"" : "", html_spans(table.columns));
  const auto rows = all_rows(table);
  for (const auto& row : rows) {
    html += "<tr>";
    for (std::size_t i = 0; i < row.size(); ++i)
      html += html_cell(row[i], table.columns[i], &row == rows.data());
    html += "</tr>\n";
  }
  return html + "</table></div>\n" +
         (table.note.empty() ? "" : "<p class=\"note\">" + html_of(table.note) + "</p>\n");
}

std::string without_colon(std::string caption) {
  if (caption.ends_with(':')) caption.pop_back();
  return caption;
}

}  // namespace nsverify
