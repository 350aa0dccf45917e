#include "reports/latex/fitted_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <numeric>

#include "harness/support/text.hpp"
#include "reports/text/latex_text.hpp"
#include "reports/text/wrapping.hpp"

namespace nsverify {
namespace {

// The width in points. An article of 10 points has 345; those of 11 and 12 have less for their fonts.
constexpr double page_width = 328;

// A column of a two-column article of 10 points has 229, and those of the journals' classes have more.
constexpr double narrow_width = 224;

constexpr double row_stretch = 1.15;

struct Density {
  const char* font;
  double em;
  double padding;  // on each side of a column
  double line;     // as a share of a normal one
  bool wraps;
};
constexpr std::array<Density, 5> densities{{{"", 10, 6, 1, false},
                                            {"\\small", 9.25, 4, 0.94, false},
                                            {"\\footnotesize", 8.5, 4, 0.83, false},
                                            {"\\footnotesize", 8.5, 4, 0.83, true},
                                            {"\\footnotesize", 8.5, 2.5, 0.83, true}}};
constexpr Density density_of_parts = densities[3];

using Lines = std::vector<Phrase>;
using ColumnList = std::vector<std::size_t>;

// 1.25e-03 as a power of ten, and a number's minus as one.
Phrase number_phrase(const std::string& text) {
  double value = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  const std::string_view rest(end, text.data() + text.size() - end);
  const std::string_view number(text.data(), end - text.data());
  const bool is_number =
      failure == std::errc() && std::isfinite(value) && (rest.empty() || rest == "%" || rest[0] == ' ');
  if (!is_number || number.find_first_of("-e") == std::string_view::npos) return text_phrase(text);
  return math_phrase(number_as_math(number)) + rest;
}

// The table's text in lines, at one density.
class Typesetting {
 public:
  Typesetting(const Table& table, const Density& density) : table_(table), density_(density) {
    for (std::size_t column = 0; column < table.columns.size(); ++column) set_column(column);
  }

  double width(const ColumnList& columns) const {
    double points = -2 * density_.padding;
    for (const std::size_t column : columns) points += widths_[column] * density_.em + 2 * density_.padding;
    return points;
  }

  // Splits the columns into as few parts as fit, of about equal widths.
  std::vector<ColumnList> parts() const {
    const std::size_t fewest = parts_within(page_width).size();
    double limit = page_width;
    while (limit > page_width / 2 && fewest > 1 && parts_within(limit - 8).size() == fewest) limit -= 8;
    return parts_within(limit);
  }

  void add_tabulars(FittedTable& fitted, const ColumnList& columns, double most_lines) const {
    std::string head = "\\begin{tabular}{@{}";
    for (const std::size_t column : columns) head += alignment(column);
    const std::string spans = spanning_row(columns);
    head += "@{}}\n\\toprule\n" + spans + row_text(columns, 0) + "\\midrule\n";
    const double head_lines = height(columns, 0) + (spans.empty() ? 1.5 : 2.5);
    for (std::size_t row = 1; row <= table_.rows.size();) {
      FittedTable::Tabular tabular{head, head_lines};
      do {
        tabular.latex += row_text(columns, row);
        tabular.lines += height(columns, row);
      } while (++row <= table_.rows.size() && tabular.lines + height(columns, row) <= most_lines);
      tabular.latex += "\\bottomrule\n\\end{tabular}\n";
      fitted.tabulars.push_back(std::move(tabular));
    }
  }

 private:
  char alignment(std::size_t column) const {
    return table_.columns[column].align == Table::Align::left ? 'l' : 'r';
  }

  const Table::Cell& cell(std::size_t column, std::size_t row) const {
    static const Table::Cell none;
    return row > 0 && column < table_.rows[row - 1].size() ? table_.rows[row - 1][column] : none;
  }

  // Whether it also takes the empty cell before it, as a slope with its uncertainty does under the rates.
  bool spills(std::size_t column, std::size_t row) const {
    return column > table_.key_columns && table_.columns[column].joined &&
           cell(column, row).text.find(' ') != std::string::npos && cell(column - 1, row).text.empty();
  }

  // Long text gets a wider column, so that it has few lines.
  Lines lines_of(const Phrase& phrase, double room) const {
    constexpr std::size_t most_lines = 12;
    if (!density_.wraps) return {phrase};
    return wrapped(phrase, std::max(room, std::min(width_of(phrase) / 3, 13.0)), most_lines);
  }

  void set_column(std::size_t column) {
    const Table::Column& heading = table_.columns[column];
    const bool has_numbers = heading.align == Table::Align::right;
    std::vector<Lines>& cells = cells_.emplace_back(1);
    double width = 0;
    for (std::size_t row = 1; row <= table_.rows.size(); ++row) {
      const Table::Cell& content = cell(column, row);
      const bool is_plain = content.shown.empty() && has_numbers;
      cells.push_back(lines_of(is_plain ? number_phrase(content.text) : content.shown.or_text(content.text),
                               has_numbers ? 7.5 : 11));
      width = std::max(width, width_of(cells.back()) * (content.strong ? 1.16 : 1) -
                                  (spills(column, row) ? widths_.back() : 0));
    }
    cells[0] = lines_of(heading.shown.or_text(heading.heading), std::max(width, 6.5));
    // Text that spans has one column's room, or two if the next goes with it.
    const bool shares = column + 1 < table_.columns.size() && table_.columns[column + 1].joined;
    const double above = heading.joined ? 0 : width_of(text_phrase(heading.above)) - (shares ? 2 : 0);
    widths_.push_back(std::max({width, width_of(cells[0]), above}));
  }

  std::vector<ColumnList> parts_within(double limit) const {
    ColumnList keys(std::min(table_.key_columns, table_.columns.size()));
    std::iota(keys.begin(), keys.end(), 0);
    std::vector<ColumnList> parts{keys};
    for (std::size_t column = keys.size(); column < table_.columns.size(); ++column) {
      ColumnList grown = parts.back();
      grown.push_back(column);
      // Columns that go together are parted only if they fit on no page.
      const bool is_joined = table_.columns[column].joined;
      for (std::size_t next = column + 1;
           !is_joined && next < table_.columns.size() && table_.columns[next].joined; ++next)
        grown.push_back(next);
      if (parts.back().size() > keys.size() && width(grown) > (is_joined ? page_width : limit))
        parts.push_back(keys);
      parts.back().push_back(column);
    }
    return parts;
  }

  double height(const ColumnList& columns, std::size_t row) const {
    std::size_t lines = 1;
    for (const std::size_t column : columns) lines = std::max(lines, cells_[column][row].size());
    return row_stretch * density_.line * static_cast<double>(lines);
  }

  std::string spanning_row(const ColumnList& columns) const {
    Strings cells;
    for (auto first = columns.begin(), last = first; first != columns.end(); first = last) {
      const std::string& above = table_.columns[*first].above;
      last = std::find_if(first + 1, columns.end(), [&](std::size_t column) {
        return above.empty() || table_.columns[column].above != above;
      });
      cells.push_back(above.empty() ? ""
                                    : fmt::format("\\multicolumn{{{}}}{{c{}}}{{{}}}", last - first,
                                                  last == columns.end() ? "@{}" : "", latex_text(above)));
    }
    return join(cells, "").empty() ? "" : join(cells, " & ") + " \\\\\n";
  }

  std::string row_text(const ColumnList& columns, std::size_t row) const {
    Strings cells;
    for (const std::size_t column : columns) {
      const Lines& lines = cells_[column][row];
      Strings texts;
      for (const auto& line : lines) texts.push_back(latex_of(line));
      std::string text = join(texts, "\\\\");
      if (lines.size() > 1) {
        text = fmt::format(R"(\begin{{tabular}}[{}]{{@{{}}{}@{{}}}}{}\end{{tabular}})", row == 0 ? 'b' : 't',
                           alignment(column), text);
      }
      if (cell(column, row).strong && !text.empty())
        text = fmt::format("\\textbf{{{}{}}}", lines[0].has_math() ? "\\boldmath" : "", text);
      if (spills(column, row) && column > columns[0] && std::ranges::count(columns, column - 1) > 0) {
        cells.back() =
            fmt::format("\\multicolumn{{2}}{{r{}}}{{{}}}", column == columns.back() ? "@{}" : "", text);
      } else {
        cells.push_back(text);
      }
    }
    return join(cells, " & ") + " \\\\\n";
  }

  const Table& table_;
  Density density_;
  std::vector<std::vector<Lines>> cells_;  // by column, with the heading first
  std::vector<double> widths_;
};

FittedTable fitted_at(const Density& density, const Typesetting& setting, double most_lines) {
  // Each rule is that of booktabs, if the document loads it.
  FittedTable fitted{fmt::format(R"({}\setlength\tabcolsep{{{}pt}}\renewcommand\arraystretch{{{}}}
\providecommand\toprule{{\hline}}\providecommand\midrule{{\hline}}\providecommand\bottomrule{{\hline}}
)",
                                 density.font, density.padding, row_stretch)};
  for (const auto& columns : setting.parts()) setting.add_tabulars(fitted, columns, most_lines);
  return fitted;
}

}  // namespace

FittedTable fitted_table(const Table& table, double most_lines) {
  ColumnList all(table.columns.size());
  std::iota(all.begin(), all.end(), 0);
  constexpr std::size_t most_that_may_fit = 40;
  for (const double width : {narrow_width, page_width}) {
    for (const Density& density : densities) {
      if (all.size() > most_that_may_fit) break;
      const Typesetting setting(table, density);
      if (setting.width(all) > width) continue;
      FittedTable fitted = fitted_at(density, setting, most_lines);
      fitted.fits_a_column = width == narrow_width;
      return fitted;
    }
  }
  return fitted_at(density_of_parts, Typesetting(table, density_of_parts), most_lines);
}

std::string to_latex(const Table& table) {
  const FittedTable fitted = fitted_table(table, std::numeric_limits<double>::infinity());
  Strings tabulars;
  for (const auto& tabular : fitted.tabulars) tabulars.push_back(tabular.latex);
  return "\\begingroup" + fitted.settings + join(tabulars, "\\par\\medskip\n") + "\\endgroup\n";
}

}  // namespace nsverify
