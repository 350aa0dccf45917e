#include "reports/pages/document.hpp"

#include <fmt/format.h>

#include "reports/pages/markdown_page.hpp"
#include "reports/text/escape.hpp"

namespace nsverify {

void Document::heading(int level, std::string_view text) {
  add(Heading{level, std::string(text)});
}

void Document::paragraphs(std::string_view text) {
  while (!text.empty()) {
    const auto end = std::min(text.find("\n\n"), text.size());
    if (std::string paragraph = trim(text.substr(0, end)); !paragraph.empty())
      add(Paragraph{std::move(paragraph)});
    text.remove_prefix(std::min(end + 2, text.size()));
  }
}

void Document::table(const Table& table, std::string caption) {
  if (!table.rows.empty()) add(Tabular{table, std::move(caption)});
}

void Document::markdown(std::string text) {
  add(Markdown{std::move(text)});
}

void Document::figure(Plot plot, bool shows_trouble) {
  if (plot.empty()) return;
  // Users' column names end up here, and some file systems ignore letter case.
  const std::string stem = file_name_part(plot.name);
  plot.name = stem;
  for (int repeat = 2; !plot_names_.insert(lower_case(plot.name)).second; ++repeat)
    plot.name = fmt::format("{}-{}", stem, repeat);
  add(Figure{plots_.size(), shows_trouble});
  plots_.push_back(std::move(plot));
}

std::string Document::text(const std::set<std::string>& drawn) const {
  return markdown_page(*this, drawn);
}

}  // namespace nsverify
