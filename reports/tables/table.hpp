// A table in plain text, Markdown or LaTeX.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/model/verdict.hpp"

namespace nsverify {

/// Plain text in rows and columns, for any output format.
struct Table {
  enum class Align { left, right };
  struct Column {
    std::string heading;
    Align align = Align::right;
  };
  struct Cell {
    Cell() = default;
    Cell(std::string content) : text(std::move(content)) {}
    Cell(const char* content) : text(content) {}
    Cell(std::string content, Verdict mark) : text(std::move(content)), verdict(mark) {}

    std::string text{};
    std::optional<Verdict> verdict{};  ///< shown as a colour or a sign
    bool strong = false;
  };
  using Row = std::vector<Cell>;

  std::vector<Column> columns{};
  std::vector<Row> rows{};  ///< short rows are filled with empty cells
};

std::string to_terminal(const Table& table, bool colour);
std::string to_markdown(const Table& table);

/// A tabular with the rules of booktabs.
std::string to_latex(const Table& table);

std::string coloured(const std::string& text, Verdict verdict, bool colour);
std::string sign_of(Verdict verdict);

}  // namespace nsverify
