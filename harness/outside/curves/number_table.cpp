#include "harness/outside/curves/number_table.hpp"

#include <algorithm>
#include <boost/regex.hpp>
#include <charconv>
#include <cmath>
#include <span>

#include "harness/outside/curves/number_rows.hpp"
#include "harness/outside/table_reader/cells/heading.hpp"
#include "harness/outside/table_reader/cells/numeral.hpp"
#include "harness/support/errors.hpp"
#include "harness/support/spellings.hpp"
#include "harness/support/text_file.hpp"

namespace nsverify {
namespace {

// The headings are looked for in so many lines above the rows.
constexpr std::size_t most_heading_lines = 8;

std::vector<std::string_view> lines_in(std::string_view text) {
  std::vector<std::string_view> lines;
  for (std::size_t start = 0; start < text.size(); start += lines.back().size() + 1)
    lines.push_back(text.substr(start, text.find('\n', start) - start));
  return lines;
}

// Reads the numbers of one table, which has one decimal mark.
class CellReader {
 public:
  std::optional<double> number_in(std::string_view cell) {
    double value = 0;
    const auto [end, failure] = std::from_chars(cell.begin(), cell.end(), value);
    if (failure == std::errc() && end == cell.end()) {
      has_point_ = has_point_ || cell.find('.') != std::string_view::npos;
      return value;
    }
    const auto numeral = cell.starts_with('(') ? std::nullopt : read_numeral(with_plain_signs(cell));
    if (!numeral) return std::nullopt;
    has_point_ = has_point_ || numeral->mark == '.';
    if (numeral->mark == ',' && with_comma_.empty()) with_comma_ = cell;
    has_decimal_comma_ = has_decimal_comma_ || (numeral->mark == ',' && !numeral->grouped);
    return numeral->value;
  }

  void require_one_mark() const {
    if (!with_comma_.empty() && (has_point_ || !has_decimal_comma_))
      refuse(
          "the comma in {} may be a decimal mark or may group thousands; write all numbers with one decimal "
          "mark, and no groups",
          in_quotes(with_comma_));
  }

 private:
  bool has_point_ = false;
  bool has_decimal_comma_ = false;
  std::string with_comma_;
};

// Headings may be numbers, as in "y 16 32 64". But then they are the only ones, and the first is a word.
bool is_damaged_row(std::string_view line, const RowShape& shape, bool has_other_headings) {
  std::vector<std::string_view> cells;
  Strings unquoted;
  cut_row(holds_no_row(line) ? "" : line, shape.separator, cells, unquoted);
  const auto numbers =
      std::ranges::count_if(cells, [](std::string_view cell) { return read_numeral(cell).has_value(); });
  if (cells.size() != shape.cells || 2 * numbers < std::ssize(cells)) return false;
  return has_other_headings || is_blank(cells[0]) ||
         std::isalpha(static_cast<unsigned char>(cells[0][0])) == 0;
}

std::string without_units(const std::string& heading) {
  static const boost::regex units(R"(\s*\[[^\]]*\]$|\s+\([^()]*\)$)");
  return boost::regex_replace(heading, units, "");
}

}  // namespace

NumberTable::NumberTable(std::string_view text, const std::string& fallback_name) {
  const std::vector<std::string_view> lines = lines_in(text);
  const auto shape = row_shape_of(lines);
  if (!shape) refuse("it has no rows of two numbers or more");
  if (shape->cells > max_number_table_columns)
    refuse("it is above the limit of {} columns", max_number_table_columns);
  columns_.resize(shape->cells);
  CellReader reader;
  std::vector<std::string_view> cells;
  Strings unquoted;
  std::vector<std::string_view> preamble;
  int odd_line = 0;
  for (int number = 1; number <= std::ssize(lines); ++number) {
    const std::string_view line = lines[number - 1];
    cut_row(holds_no_row(line) ? "" : line, shape->separator, cells, unquoted);
    const bool starts_as_row =
        cells.size() > shape->first_number && reader.number_in(cells[shape->first_number]);
    if (!starts_as_row || cells.size() != shape->cells) {
      const bool is_repeated =
          std::ranges::count(std::span(preamble).last(std::min(preamble.size(), most_heading_lines)), line) >
          0;
      if (lines_.empty() && starts_as_row && cells.size() > 1 && reader.number_in(cells.back()))
        remarks_ = {fmt::format("Line {} is left out, since it has {} cells and the rows have {}.", number,
                                cells.size(), shape->cells)};
      if (lines_.empty() && !trim(line).empty()) preamble.push_back(line);
      // A restarted run writes its headings again.
      if (!lines_.empty() && odd_line == 0 && !holds_no_row(line) && !is_repeated) odd_line = number;
      continue;
    }
    if (odd_line > 0)
      refuse("line {}: {} is not a row of {} cells like the others", odd_line, in_quotes(lines[odd_line - 1]),
             shape->cells);
    lines_.push_back(number);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      Column& column = columns_[i];
      const auto value = column.flaw.empty() ? reader.number_in(cells[i]) : std::nullopt;
      column.values.push_back(value.value_or(NAN));
      if (value || !column.flaw.empty()) continue;
      if (!is_blank(cells[i]))
        column.flaw = fmt::format("line {}: {} is not a number", number, in_quotes(cells[i]));
      if (column.first_gap == 0) column.first_gap = number;
    }
  }
  if (rows() < 2) refuse("it has fewer than two rows");
  reader.require_one_mark();
  if (odd_line > 0)
    remarks_.push_back(
        fmt::format("From line {} on there are no whole rows, and those lines are left out.", odd_line));

  const std::string_view first_row = lines[lines_[0] - 1];
  for (const std::string_view line :
       std::span(preamble).last(std::min(preamble.size(), most_heading_lines))) {
    if (auto headings = headings_in(line, *shape, first_row))
      headings_.insert(headings_.begin(), std::move(*headings));
  }
  if (!preamble.empty() && is_damaged_row(preamble.back(), *shape, headings_.size() > 1))
    refuse("{} stands above line {}, and is neither a row of numbers nor the headings",
           in_quotes(preamble.back()), lines_[0]);
  // OpenFOAM's probes are named only by their file, under the lines "Probe 0" and "Time".
  if (!preamble.empty() && text.starts_with("# Probe")) {
    headings_.clear();
    if (auto headings = headings_in("Time " + fallback_name, *shape, first_row))
      headings_.push_back(std::move(*headings));
  }
  // A line of units or of types repeats its words, and names do not.
  std::stable_partition(headings_.begin(), headings_.end(), [](const Strings& line) {
    return std::ranges::none_of(line, [&](const std::string& word) {
      return word.starts_with('[') || word.starts_with('(') ||
             (!word.empty() && std::ranges::count(line, word) > 1);
    });
  });
}

std::optional<std::size_t> NumberTable::find(const std::string& name) const {
  for (const bool drops_units : {false, true}) {
    for (Strings headings : headings_) {
      if (drops_units) std::ranges::transform(headings, headings.begin(), without_units);
      if (!headings_meant_by(name, headings).empty()) return find_column(name, headings);
    }
  }
  std::size_t number = 0;
  const bool is_number =
      std::from_chars(name.data(), name.data() + name.size(), number).ptr == name.data() + name.size();
  return is_number && number >= 1 && number <= columns() ? std::optional(number - 1) : std::nullopt;
}

std::size_t NumberTable::require(const std::string& name) const {
  if (const auto index = find(name)) return *index;
  refuse("it has no column {}, but {}", in_quotes(name), listed_names());
}

const std::vector<double>& NumberTable::column(std::size_t index, bool may_have_gaps) const {
  const auto& [values, flaw, first_gap] = columns_.at(index);
  if (!flaw.empty()) refuse("{}", flaw);
  if (first_gap > 0 && !may_have_gaps)
    refuse("line {}: the column {} has no value", first_gap, in_quotes(name_of(index)));
  return values;
}

std::string NumberTable::name_of(std::size_t index) const {
  return headings_.empty() || headings_[0][index].empty() ? std::to_string(index + 1) : headings_[0][index];
}

Strings NumberTable::names() const {
  Strings all;
  for (std::size_t i = 0; i < columns(); ++i) all.push_back(without_units(name_of(i)));
  return all;
}

std::string NumberTable::listed_names() const {
  constexpr std::size_t most_listed = 40;
  if (headings_.empty()) return fmt::format("only the columns 1 to {}, without headings", columns());
  Strings all = names();
  all.resize(std::min(all.size(), most_listed));
  std::ranges::transform(all, all.begin(), in_quotes);
  return join(all, ", ") +
         (columns() > most_listed ? fmt::format(" and {} more", columns() - most_listed) : "");
}

std::size_t NumberTable::first_column() const {
  return !headings_.empty() && headings_[0][0].empty() && columns() > 2 ? 1 : 0;
}

NumberTable read_number_table(const std::filesystem::path& path) {
  const std::string text = read_text_file(path, max_number_table_bytes);
  return at_place(path.string(), [&] { return NumberTable(text, path.filename()); });
}

}  // namespace nsverify
