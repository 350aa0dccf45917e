#include "reports/pages/markdown_page.hpp"

#include <fmt/format.h>

#include "reports/text/escape.hpp"

namespace nsverify {
namespace {

struct MarkdownWriter {
  const Document& document;
  const std::set<std::string>& drawn;

  std::string operator()(const Document::Heading& heading) const {
    return fmt::format("{} {}", std::string(heading.level, '#'), markdown_text(heading.text));
  }
  std::string operator()(const Document::Paragraph& paragraph) const { return markdown_text(paragraph.text); }
  std::string operator()(const Document::Headline& headline) const {
    return fmt::format("{}**{}**", headline.verdict ? sign_of(*headline.verdict) + " " : "",
                       markdown_text(headline.text));
  }
  std::string operator()(const Document::Findings& findings) const {
    std::string list;
    for (const Finding& finding : findings.items) {
      const std::string subject = markdown_text(trim(finding.subject));
      list += fmt::format("- {}: {}\n",
                          finding.foreseen ? "Known, " + subject
                                           : fmt::format("{} **{}**", sign_of(finding.verdict), subject),
                          markdown_text(finding.reason));
    }
    return list;
  }
  std::string operator()(const Document::Tabular& tabular) const {
    return (tabular.caption.empty() ? "" : markdown_text(trim(tabular.caption)) + "\n\n") +
           to_markdown(tabular.table);
  }
  std::string operator()(const Document::Command& command) const {
    return markdown_code_block(command.text, "sh");
  }
  std::string operator()(const Document::Links& links) const {
    Strings items;
    for (const auto& file : links.files) items.push_back(fmt::format("[{0}]({0})", file));
    return fmt::format("{} {}.", markdown_text(links.before), join(items, ", "));
  }
  std::string operator()(const Document::Figure& figure) const {
    const Plot& plot = document.plots()[figure.plot];
    return drawn.contains(plot.name)
               ? fmt::format("![{}](plots/{}.svg)", markdown_text(plot.description()), plot.name)
               : "";
  }
  std::string operator()(const Document::Markdown& markdown) const { return markdown.text; }
};

}  // namespace

std::string markdown_page(const Document& document, const std::set<std::string>& drawn) {
  std::string page;
  for (const auto& block : document.blocks()) {
    const std::string text = std::visit(MarkdownWriter{document, drawn}, block);
    if (!text.empty()) page += text + (text.ends_with('\n') ? "\n" : "\n\n");
  }
  return page.append(page_mark);
}

}  // namespace nsverify
