// A table in plain text, Markdown or HTML.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/model/verdict.hpp"
#include "reports/text/phrase.hpp"

namespace nsverify {

/// Plain text in rows and columns, for any output format. LaTeX and HTML have `shown` in place of a text.
struct Table {
  enum class Align { left, right };
  struct Column {
    std::string heading;
    Align align = Align::right;
    Phrase shown{};
    bool joined = false;  ///< stays beside the column before it, as a rate beside its error
    std::string above{};  ///< in LaTeX and HTML, a heading over all neighbours that have the same
  };
  struct Cell {
    Cell() = default;
    Cell(std::string content) : text(std::move(content)) {}
    Cell(const char* content) : text(content) {}
    Cell(std::string content, Verdict mark) : text(std::move(content)), verdict(mark) {}
    Cell(std::string content, Phrase notation) : text(std::move(content)), shown(std::move(notation)) {}

    std::string text{};
    std::optional<Verdict> verdict{};  ///< shown as a colour or a sign
    bool strong = false;
    Phrase shown{};
    std::string page{};  ///< that it links to: a relative path without its extension
  };
  using Row = std::vector<Cell>;

  std::vector<Column> columns{};
  std::vector<Row> rows{};      ///< short rows are filled with empty cells
  std::size_t key_columns = 1;  ///< the first, which say what a row is
  Phrase note{};                ///< on its notation
  bool ends_in_prose = false;   ///< which a phone shows below the rest of its row
};

std::string to_terminal(const Table& table, bool colour);
std::string to_markdown(const Table& table);
std::string to_html(const Table& table);

/// A caption as it stands before a table, for another place.
std::string without_colon(std::string caption);

std::string coloured(const std::string& text, Verdict verdict, bool colour);
std::string sign_of(Verdict verdict);

}  // namespace nsverify
