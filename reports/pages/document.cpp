#include "reports/pages/document.hpp"

#include <fmt/format.h>

#include "harness/support/text.hpp"
#include "reports/text/escape.hpp"

namespace nsverify {

void Document::heading(int level, std::string_view text) {
  markdown(fmt::format("{} {}", std::string(level, '#'), markdown_text(text)));
}

void Document::paragraphs(std::string_view text) {
  while (!text.empty()) {
    const auto end = std::min(text.find("\n\n"), text.size());
    markdown(markdown_text(trim(text.substr(0, end))));
    text.remove_prefix(std::min(end + 2, text.size()));
  }
}

void Document::table(const Table& table) {
  if (!table.rows.empty()) markdown(to_markdown(table));
}

void Document::markdown(std::string text) {
  if (text.ends_with('\n')) text.pop_back();
  if (!text.empty()) blocks_.push_back({std::move(text)});
}

void Document::figure(Plot plot) {
  if (plot.empty()) return;
  // Users' column names end up here, and some file systems ignore letter case.
  const std::string stem = file_name_part(plot.name);
  plot.name = stem;
  for (int repeat = 2; !plot_names_.insert(lower_case(plot.name)).second; ++repeat)
    plot.name = fmt::format("{}-{}", stem, repeat);
  blocks_.push_back(
      {fmt::format(
           "![{}](plots/{}.svg)",
           markdown_text(plot.curves.empty() ? plot.title : plot.y.label + " against " + plot.x.label),
           plot.name),
       plot.name});
  plots_.push_back(std::move(plot));
}

std::string Document::text(const std::set<std::string>& drawn) const {
  std::string page;
  for (const auto& block : blocks_) {
    if (block.plot.empty() || drawn.contains(block.plot)) page += block.markdown + "\n\n";
  }
  return page.append(page_mark);
}

}  // namespace nsverify
