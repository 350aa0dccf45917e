#include "reports/pages/html_page.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "harness/support/text_file.hpp"
#include "reports/pages/inline_svg.hpp"
#include "reports/text/escape.hpp"
#include "reports/text/html_text.hpp"

namespace nsverify {

const EmbeddedFiles& page_styles();  // page.css

namespace {

constexpr std::size_t most_leading_plots = 4;

std::string badge(Verdict verdict, bool foreseen = false) {
  return fmt::format(R"(<span class="badge {}">{}{}</span> )", foreseen ? "known" : to_string(verdict),
                     foreseen ? "known " : "", to_string(verdict));
}

std::string finding_item(const Finding& finding) {
  const bool is_split = !finding.diagnosis.empty() && !finding.reason_without_diagnosis.empty();
  return fmt::format("<li class=\"{}\">{}<b>{}</b><p>{}</p>{}</li>\n",
                     finding.foreseen ? "known" : to_string(finding.verdict),
                     badge(finding.verdict, finding.foreseen), xml_text(finding.subject),
                     xml_text(is_split ? finding.reason_without_diagnosis : finding.reason),
                     is_split ? "<p><b>Diagnosis:</b> " + xml_text(finding.diagnosis) + "</p>" : "");
}

std::string folded(const std::string& summary, const std::string& content, bool open = false) {
  return fmt::format("<details{}><summary>{}</summary>\n{}</details>\n", open ? " open" : "", summary,
                     content);
}

class HtmlWriter {
 public:
  HtmlWriter(const Document& document, const std::map<std::string, std::string>& pictures)
      : document_(document), pictures_(pictures) {}

  std::string body() {
    // Figures in a row share one.
    bool in_figures = false;
    for (const auto& block : document_.blocks()) {
      const bool is_figure = std::holds_alternative<Document::Figure>(block);
      if (std::exchange(in_figures, is_figure) != is_figure)
        body_ += is_figure ? "<div class=\"figures\">\n" : "</div>\n";
      body_ += std::visit([&](const auto& content) { return write(content); }, block);
    }
    body_ += in_figures ? "</div>\n" : "";
    body_ += sections_ > 0 ? "</details>\n" : "";
    if (!troubled_.empty()) return body_.insert(end_of_findings_, leading_plots(troubled_));
    if (section_openers_.size() < 2 && first_figures_.size() > 1) section_openers_ = first_figures_;
    return body_.insert(end_of_head_, leading_plots(section_openers_));
  }

  const std::string& title() const { return title_; }

 private:
  std::string write(const Document::Heading& heading) {
    const std::string text = html_of(heading.shown.or_text(heading.text));
    if (heading.level == 1) title_ = xml_text(heading.text);
    if (heading.level != 2) return fmt::format("<h{0}>{1}</h{0}>\n", heading.level, text);
    if (sections_ == 0) end_of_head_ = body_.size();
    section_has_figure_ = false;
    return fmt::format("{}<details class=\"section\"><summary><h2>{}{}</h2></summary>\n",
                       sections_++ > 0 ? "</details>\n" : "", heading.verdict ? badge(*heading.verdict) : "",
                       text);
  }

  static std::string write(const Document::Paragraph& paragraph) {
    return fmt::format("<p>{}</p>\n", html_of(paragraph.shown.or_text(paragraph.text)));
  }

  static std::string write(const Document::Headline& headline) {
    return fmt::format("<p class=\"headline {}\">{}{}</p>\n",
                       headline.verdict ? to_string(*headline.verdict) : "known",
                       headline.verdict ? badge(*headline.verdict) : "", xml_text(headline.text));
  }

  std::string write(const Document::Findings& findings) {
    constexpr std::size_t most_unfolded = 12;
    Strings news;
    Strings rest;
    std::size_t known = 0;
    for (const Finding& finding : findings.items) {
      known += finding.foreseen ? 1 : 0;
      (finding.foreseen || (sections_ == 0 && news.size() == most_unfolded) ? rest : news)
          .push_back(finding_item(finding));
    }
    const auto list = [](const Strings& items) {
      return items.empty() ? "" : "<ul class=\"findings\">\n" + join(items, "") + "</ul>\n";
    };
    std::string html = list(news);
    if (!rest.empty())
      html +=
          folded(counted(rest.size(), known == rest.size() ? "known finding" : "more finding"), list(rest));
    if (sections_ == 0) end_of_findings_ = body_.size() + html.size();
    return html;
  }

  static std::string write(const Document::Tabular& tabular) {
    std::string table = to_html(tabular.table);
    if (tabular.caption.empty()) return table;
    const bool fails = std::ranges::any_of(tabular.table.rows, [](const Table::Row& row) {
      return std::ranges::count(row, std::optional(Verdict::fail), &Table::Cell::verdict) > 0;
    });
    return folded(xml_text(without_colon(tabular.caption)), table, fails);
  }

  static std::string write(const Document::Command& command) { return preformatted(command.text); }
  static std::string write(const Document::Markdown& markdown) { return preformatted(markdown.text); }

  static std::string write(const Document::Links& links) {
    Strings items;
    for (const auto& file : links.files) items.push_back(fmt::format(R"(<a href="{0}">{0}</a>)", file));
    return fmt::format("<p>{} {}.</p>\n", xml_text(links.before), join(items, ", "));
  }

  std::string write(const Document::Figure& figure) {
    const Plot& plot = document_.plots()[figure.plot];
    if (!pictures_.contains(plot.name)) return "";
    if (sections_ == 0) return figure_of(plot);
    if (figure.shows_trouble) troubled_.push_back(&plot);
    if (!std::exchange(section_has_figure_, true)) section_openers_.push_back(&plot);
    if (first_figures_.size() < 2) first_figures_.push_back(&plot);
    return figure_of(plot);
  }

  static std::string preformatted(std::string_view text) {
    std::string html;
    for (std::size_t start = 0, end = 0; end < text.size(); start = end + 1) {
      end = std::min(text.find('\n', start), text.size());
      html += (start > 0 ? "\n" : "") + xml_text(text.substr(start, end - start));
    }
    return "<pre>" + html + "</pre>\n";
  }

  std::string figure_of(const Plot& plot) {
    return fmt::format(
        "<figure class=\"{}\">{}<figcaption>plots/{}.pdf</figcaption></figure>\n",
        plot.panels.empty() ? "curves" : "picture",
        inline_svg(pictures_.at(plot.name), fmt::format("plot{}-", ++figures_), plot.description()),
        plot.name);
  }

  // Pictures are large, so one is enough.
  std::string leading_plots(const std::vector<const Plot*>& plots) {
    Strings figures;
    bool has_picture = false;
    for (const Plot* plot : plots) {
      if (figures.size() == most_leading_plots) break;
      if (plot->panels.empty() || !std::exchange(has_picture, true)) figures.push_back(figure_of(*plot));
    }
    return figures.empty() ? "" : "<div class=\"figures\">\n" + join(figures, "") + "</div>\n";
  }

  const Document& document_;
  const std::map<std::string, std::string>& pictures_;
  std::string title_;
  std::string body_;
  std::size_t end_of_findings_ = 0;
  std::size_t end_of_head_ = 0;
  int sections_ = 0;
  int figures_ = 0;
  bool section_has_figure_ = false;
  std::vector<const Plot*> troubled_;
  std::vector<const Plot*> section_openers_;
  std::vector<const Plot*> first_figures_;
};

}  // namespace

std::string html_page(const Document& document, const std::map<std::string, std::string>& pictures) {
  HtmlWriter writer(document, pictures);
  const std::string body = writer.body();
  return fmt::format(R"(<!DOCTYPE html>
{}<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>{}</title>
<style>
{}</style>
</head>
<body>
<main>
{}</main>
</body>
</html>
)",
                     page_mark, writer.title(), page_styles().at(0).text, body);
}

}  // namespace nsverify
