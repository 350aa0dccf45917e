// Builds Markdown pages.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "reports/plots/plot.hpp"
#include "reports/tables/table.hpp"

namespace nsverify {

/// A Markdown page with its plots.
class Document {
 public:
  /// These take plain text, and escape it.
  void heading(int level, std::string_view text);
  void paragraphs(std::string_view text);
  void table(const Table& table);

  /// A block that is Markdown already.
  void markdown(std::string text);

  /// Does nothing if the plot is empty.
  void figure(Plot plot);

  const std::vector<Plot>& plots() const { return plots_; }

  /// Shows those plots that are `drawn`, as plots/NAME.svg.
  std::string text(const std::set<std::string>& drawn) const;

 private:
  struct Block {
    std::string markdown;
    std::string plot{};
  };
  std::vector<Block> blocks_;
  std::vector<Plot> plots_;
  std::set<std::string> plot_names_;
};

/// The last line of every page.
constexpr std::string_view page_mark = "<!-- Written by nsverify. -->\n";

}  // namespace nsverify
