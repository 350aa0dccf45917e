// A page of a report, for Markdown and HTML.
#pragma once

#include <set>
#include <string>
#include <variant>
#include <vector>

#include "reports/groups/findings.hpp"
#include "reports/plots/plot.hpp"
#include "reports/tables/table.hpp"

namespace nsverify {

/// Blocks of plain text, tables and plots. Where a block has a `shown`, HTML shows that in place of its text.
class Document {
 public:
  /// HTML folds what stands under one of level 2.
  struct Heading {
    int level;
    std::string text;
    Phrase shown{};
    std::optional<Verdict> verdict{};
  };
  struct Paragraph {
    std::string text;
    Phrase shown{};
  };
  struct Headline {
    std::string text;
    std::optional<Verdict> verdict;
  };
  struct Findings {
    std::vector<Finding> items;
  };
  /// HTML folds a table that has a caption, unless a cell of it fails.
  struct Tabular {
    Table table;
    std::string caption{};
  };
  struct Command {
    std::string text;
  };
  /// Files beside the page.
  struct Links {
    std::string before;
    Strings files;
  };
  struct Figure {
    std::size_t plot;
    bool shows_trouble;
  };
  struct Markdown {
    std::string text;
  };
  using Block =
      std::variant<Heading, Paragraph, Headline, Findings, Tabular, Command, Links, Figure, Markdown>;

  void add(Block block) { blocks_.push_back(std::move(block)); }
  void heading(int level, std::string_view text);
  void paragraphs(std::string_view text);

  /// These do nothing if the table or plot is empty.
  void table(const Table& table, std::string caption = "");
  void figure(Plot plot, bool shows_trouble = false);

  /// A block that is Markdown already, and that HTML shows as it is.
  void markdown(std::string text);

  const std::vector<Block>& blocks() const { return blocks_; }
  const std::vector<Plot>& plots() const { return plots_; }

  /// The document as Markdown. It shows the plots that are `drawn`, as plots/NAME.svg.
  std::string text(const std::set<std::string>& drawn) const;

 private:
  std::vector<Block> blocks_;
  std::vector<Plot> plots_;
  std::set<std::string> plot_names_;
};

/// The last line of every page.
constexpr std::string_view page_mark = "<!-- Written by nsverify. -->\n";

}  // namespace nsverify
