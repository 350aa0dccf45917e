#include "reports/tables/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "harness/support/text.hpp"
#include "reports/text/escape.hpp"

namespace nsverify {
namespace {

std::size_t characters_in(const std::string& text) {
  return std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; });
}

// The headings and then the rows, all of full length.
std::vector<Table::Row> all_rows(const Table& table) {
  std::vector<Table::Row> rows(1);
  for (const auto& column : table.columns) rows[0].emplace_back(column.heading);
  rows.insert(rows.end(), table.rows.begin(), table.rows.end());
  for (auto& row : rows) row.resize(table.columns.size());
  return rows;
}

// 1.25e-03 as a power of ten, and a number's minus as one.
std::string latex_cell(const Table::Cell& cell) {
  double value = 0;
  const std::string& text = cell.text;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  std::string shown = latex_text(text);
  if (failure == std::errc() && end == text.data() + text.size() && std::isfinite(value)) {
    const std::size_t exponent_at = text.find('e');
    if (exponent_at != std::string::npos) {
      shown = fmt::format("${} \\times 10^{{{}}}$", text.substr(0, exponent_at),
                          std::strtol(&text[exponent_at + 1], nullptr, 10));
    } else if (value < 0) {
      shown = "$" + text + "$";
    }
  }
  return cell.strong && !shown.empty() ? "\\textbf{" + shown + "}" : shown;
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
      text += fmt::format("| {}{}{}{} ", cell.verdict ? sign_of(*cell.verdict) + " " : "", emphasis,
                          markdown_text(cell.text), emphasis);
    }
    text += "|\n";
    if (&row != rows.data()) continue;
    for (const auto& column : table.columns) text += column.align == Table::Align::left ? "|:--" : "|--:";
    text += "|\n";
  }
  return text;
}

std::string to_latex(const Table& table) {
  std::string text = "\\begin{tabular}{";
  for (const auto& column : table.columns) text += column.align == Table::Align::left ? 'l' : 'r';
  text += "}\n\\toprule\n";
  const auto rows = all_rows(table);
  for (const auto& row : rows) {
    Strings cells;
    for (const auto& cell : row) cells.push_back(latex_cell(cell));
    text += join(cells, " & ") + (&row == rows.data() ? " \\\\\n\\midrule\n" : " \\\\\n");
  }
  return text + "\\bottomrule\n\\end{tabular}\n";
}

}  // namespace nsverify
