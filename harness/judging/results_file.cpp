#include "harness/judging/results_file.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <sstream>

#include "harness/support/errors.hpp"
#include "harness/support/text.hpp"
#include "harness/support/text_file.hpp"

namespace nsverify {
namespace {

constexpr std::size_t max_results_bytes = std::size_t{64} << 20;
constexpr std::size_t max_results_columns = 1000;

class ResultsReader {
 public:
  // Whether the line is the headings; what stands above them is a title.
  bool take_headings(const std::string& line) {
    for (const char separator : {',', ';', '\t', '|'}) {
      const Strings fields = split_fields(lower_case(line), separator, max_results_columns);
      if (std::ranges::count(fields, "scheme") == 0 || std::ranges::count(fields, "quantity") == 0) continue;
      headings_ = fields;
      separator_ = separator;
      return true;
    }
    return false;
  }

  void take_row(const std::string& line, std::vector<ResultRow>& rows) {
    if (headings_.empty() || line.starts_with('#')) return;
    fields_ = split_fields(line, separator_, max_results_columns);
    // Empty lines and notes under the table are skipped.
    if (std::ranges::count(fields_, "") + 1 >= std::ssize(fields_)) return;
    if (fields_.size() < headings_.size())
      refuse("the row has {}, and the headings have {}", counted(fields_.size(), "field"), headings_.size());
    rows.push_back(
        {{text("scheme"), text("problem"), "", text("element"), text("solver"), number("viscosity")},
         number("h"),
         number("dt"),
         number("steps"),
         text("quantity"),
         number("value")});
  }

 private:
  std::string text(const char* heading) const {
    const auto column = std::ranges::find(headings_, heading);
    if (column == headings_.end()) refuse("there is no column {}", in_quotes(heading));
    const std::string& field = fields_[column - headings_.begin()];
    return field.starts_with('\'') ? field.substr(1) : field;
  }

  double number(const char* heading) const {
    std::string digits = text(heading);
    std::ranges::replace(digits, ',', '.');
    double value = NAN;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (!digits.empty() && (error != std::errc() || end != digits.data() + digits.size()))
      refuse("{} in the column {} is not a number", in_quotes(text(heading)), in_quotes(heading));
    return value;
  }

  Strings headings_;
  Strings fields_;
  char separator_ = ',';
};

}  // namespace

std::vector<ResultRow> read_results(const std::filesystem::path& file) {
  std::istringstream lines(read_text_file(file, max_results_bytes));
  ResultsReader reader;
  std::vector<ResultRow> rows;
  std::string line;
  for (int number = 1; std::getline(lines, line); ++number) {
    if (!reader.take_headings(line))
      at_place(fmt::format("{}:{}", file.string(), number), [&] { reader.take_row(line, rows); });
  }
  if (rows.empty()) refuse("{} holds no results", file.string());
  return rows;
}

}  // namespace nsverify
