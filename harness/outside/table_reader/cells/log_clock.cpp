#include "harness/outside/table_reader/cells/log_clock.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/regex.hpp>

#include "harness/outside/table_reader/cells/heading.hpp"

namespace nsverify {

void LogClock::take(const std::string& line) {
  static const boost::regex mark(
      R"(\b(?:(?:t|(?i:time|step|timestep|iteration|iter|it|cycle|epoch|sweep))[ \t:=#]{1,20}[-+.]?\d[\d.eE+-]{0,30}|(?i:final|finally|after)\b))");
  std::string marks;
  for (boost::sregex_iterator match(line.begin(), line.end(), mark), end; match != end; ++match)
    marks += match->str();
  line_has_marks_ = !marks.empty();
  if (line_has_marks_) marks_ = std::move(marks);
  lines_since_a_start_ = tells_of_the_start(line) ? 0 : std::min(lines_since_a_start_ + 1, 2);
}

std::size_t LogClock::moment(const std::string& title) const {
  const int nearness_to_a_start =
      lines_since_a_start_ == 2 && tells_of_the_start(title) ? 3 : lines_since_a_start_;
  return std::hash<std::string>()(marks_ + (line_has_marks_ ? '*' : ' ') +
                                  std::to_string(nearness_to_a_start));
}

std::string only_the_last_count(const std::string& name, std::size_t printings, std::size_t kept) {
  return fmt::format("{} is printed {} times in a level, and only the last {}.", in_quotes(name), printings,
                     kept == 1 ? "counts" : fmt::format("{} count", kept));
}

bool tells_of_the_start(const std::string& text) {
  return has_word(text, " initial initially init before ");
}

}  // namespace nsverify
