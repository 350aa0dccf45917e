#include "reports/pages/inline_svg.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/replace.hpp>

#include "reports/text/escape.hpp"

namespace nsverify {
namespace {

// The stretch includes both ends, and is empty if it is not there.
std::string_view stretch_of(std::string_view text, std::string_view opening, std::string_view closing) {
  const std::size_t start = text.find(opening);
  const std::size_t end =
      start == std::string_view::npos ? start : text.find(closing, start + opening.size());
  return end == std::string_view::npos ? std::string_view()
                                       : text.substr(start, end + closing.size() - start);
}

}  // namespace

std::string inline_svg(std::string_view svg, std::string_view prefix, std::string_view description) {
  const std::string_view root = stretch_of(svg, "<svg", ">");
  if (root.empty()) return "";
  std::string html = fmt::format(R"(<svg {} role="img" aria-label="{}">)",
                                 stretch_of(root, "viewBox=\"", "\""), xml_text(description));
  svg.remove_prefix(root.data() + root.size() - svg.data());
  // Only tags are changed: gnuplot escapes each `<` of a text.
  for (std::string_view tag; !(tag = stretch_of(svg, "<", ">")).empty();) {
    html += svg.substr(0, tag.data() - svg.data());
    svg.remove_prefix(tag.data() - svg.data());
    if (tag == "<title>" || tag == "<desc>") {  // they would show as tooltips
      svg.remove_prefix(std::max(tag.size(), stretch_of(svg, tag, "</" + std::string(tag.substr(1))).size()));
      continue;
    }
    std::string renamed(tag);
    if (!tag.starts_with("<path") || tag.starts_with("<path id")) {
      for (const std::string before : {" id='", " id=\"", "href='#", "url(#"})
        boost::replace_first(renamed, before, before + std::string(prefix));
    }
    html += renamed;
    svg.remove_prefix(tag.size());
  }
  return html;
}

}  // namespace nsverify
