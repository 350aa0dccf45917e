#include "harness/outside/table_reader/records/row_blocks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "harness/outside/table_reader/cells/heading.hpp"
#include "harness/outside/table_reader/cells/numeral.hpp"
#include "harness/outside/table_reader/records/orientation.hpp"
#include "harness/outside/table_reader/records/rate_column.hpp"
#include "harness/outside/table_reader/records/shaping.hpp"

namespace nsverify {
namespace {

constexpr std::size_t lines_searched_for_headings = 3;

bool is_word(const std::string& cell) {
  return !is_blank(cell) && !read_numeral(cell);
}

// A mistyped number is no label.
bool is_label(const std::string& cell) {
  const auto figures =
      std::count_if(cell.begin(), cell.end(), [](char c) { return (c >= '0' && c <= '9') || c == '.'; });
  const auto last_word = read_numeral(cell.substr(cell.rfind(' ') + 1));
  const bool is_annotated = last_word && !last_word->whole && cell.find_first_of("=:") == std::string::npos;
  return is_word(cell) && 2 * figures <= std::ssize(cell) && !is_annotated && !is_spreadsheet_error(cell);
}

bool starts_with_label(const CutLine& line) {
  const auto first =
      std::find_if(line.cells.begin(), line.cells.end(), [](const auto& cell) { return !cell.empty(); });
  return first != line.cells.end() && is_label(*first);
}

// Between spaces, "L2 error" before the numbers is one cell.
void join_leading_words(CutLine& line) {
  while (line.extents.size() > 2 && is_label(line.cells[0]) && is_label(line.cells[1])) {
    line.cells[0] += " " + line.cells[1];
    line.extents[0].last = line.extents[1].last;
    line.cells.erase(line.cells.begin() + 1);
    line.extents.erase(line.extents.begin() + 1);
  }
}

bool holds_data(const CutLine& line) {
  const auto numbers = std::count_if(line.cells.begin(), line.cells.end(), read_numeral);
  if (line.commented || numbers < 2) return false;
  return line.extents.empty() || 2 * std::count_if(line.cells.begin(), line.cells.end(), is_word) <= numbers;
}

std::string without_figures(const Strings& names) {
  std::string text = join(names, "\n");
  std::erase_if(text, [](char c) { return c >= '0' && c <= '9'; });
  return text;
}

// Collects runs of rows with the lines above them.
class BlockFinder {
 public:
  BlockFinder(const Layout& layout, const Strings& lines) : layout_(layout), lines_(lines) {}

  std::vector<Grid> find() {
    layout_.cut(lines_, [this](CutLine line) { take(std::move(line)); });
    close();
    return std::move(grids_);
  }

 private:
  void take(CutLine line) {
    const bool after_gap = std::exchange(gap_, line.cells.empty());
    if (line.cells.empty() || (line.commented && !rows_.empty() && !after_gap)) return;
    if (line.cells[0] == "\u221E" && rows_.size() > 1) return;  // the limit is no level
    CutLine row = line;
    // If a size is written as d/2, the cell before it is d.
    for (std::size_t i = 2; i < row.cells.size(); ++i) {
      if (!row.cells[i - 1].empty() && row.cells[i - 1] == symbol_divided_in(row.cells[i]))
        row.cells[i - 1] += "/1";
    }
    if (std::any_of(row.cells.begin(), row.cells.end(), read_numeral)) join_leading_words(row);
    if (!continues(row)) {
      const bool sums_up = rows_.size() > 1 && row.cells.size() == rows_.back().cells.size() &&
                           role_of(row.cells[0]) == Role::rate &&
                           std::none_of(row.cells.begin() + 1, row.cells.end(), is_word);
      close(sums_up ? row.cells : Strings{});
      if (sums_up) return;
      if (!holds_data(row)) return remember(std::move(line));
    }
    rows_.push_back(std::move(row));
  }

  // A damaged row stays in, so that it is reported and not dropped.
  bool continues(const CutLine& row) const {
    if (rows_.empty() || row.commented) return false;
    const CutLine& last = rows_.back();
    if (!row.names.empty()) return row.names[0] == last.names[0];
    // L10 follows L9, though it is mostly figures.
    if (is_word(rows_.front().cells[0]) && is_word(row.cells[0]) && holds_data(row) &&
        row.cells.size() == last.cells.size())
      return true;
    // The first row may leave the corner empty.
    const CutLine& second = rows_.size() > 1 ? rows_[1] : row;
    const bool has_a_corner = rows_[0].cells[0].empty() && second.cells.size() == rows_[0].cells.size() &&
                              is_label(second.cells[0]);
    const bool labelled = starts_with_label(rows_.front()) || has_a_corner;
    if (starts_with_label(row) != labelled) return labelled && row.cells[0].empty() && holds_data(row);
    const bool same_shape = row.cells.size() == last.cells.size() &&
                            std::any_of(row.cells.begin(), row.cells.end(), read_numeral);
    const bool cut_short =
        row.cells.size() == 1 && read_numeral(row.cells[0]) && row.number == last.number + 1;
    return holds_data(row) || same_shape || cut_short;
  }

  void remember(CutLine line) {
    above_.push_front(std::move(line));
    if (above_.size() > lines_searched_for_headings) above_.pop_back();
  }

  // In a table of one error and its rates, the first row has a single number.
  void adopt_lone_error() {
    if (above_.empty() || above_[0].commented || !rows_[0].names.empty()) return;
    const Strings& cells = above_[0].cells;
    if (!read_numeral(cells[0]) || !std::all_of(cells.begin() + 1, cells.end(), is_blank)) return;
    Grid trial{.rows = {above_[0]}};
    trial.rows.insert(trial.rows.end(), rows_.begin(), rows_.end());
    for (auto& row : trial.rows) row.cells.resize(2);
    const bool ends_in_a_rate = above_.size() > 1 && role_of(above_[1].cells.back()) == Role::rate;
    if (!ends_in_a_rate && !holds_rates(trial, 1)) return;
    rows_.insert(rows_.begin(), above_[0]);
    above_.pop_front();
  }

  // Above d/2 stands d.
  void adopt_whole_symbol() {
    if (above_.empty() || above_[0].cells.size() > rows_[0].cells.size() ||
        std::none_of(above_[0].cells.begin(), above_[0].cells.end(), read_numeral))
      return;
    for (std::size_t i = 0; i < above_[0].cells.size(); ++i) {
      if (above_[0].cells[i].empty() || above_[0].cells[i] != symbol_divided_in(rows_[0].cells[i])) continue;
      rows_.insert(rows_.begin(), above_[0])->cells[i] += "/1";
      above_.pop_front();
      return;
    }
  }

  // Degrees or sizes may head the columns, beside an empty corner.
  void give_up_numbered_headings() {
    const Strings& first = rows_[0].cells;
    const auto is_whole = [](const std::string& cell) {
      return read_numeral(cell).value_or(Numeral{}).whole;
    };
    if (rows_.size() < 3 || !first[0].empty() || !read_numeral(rows_[1].cells[0]) ||
        !std::all_of(first.begin() + 1, first.end(), is_whole))
      return;
    remember(rows_[0]);
    rows_.erase(rows_.begin());
  }

  // The sections of one table share its headings.
  void inherit_headings(Grid& grid) const {
    const auto earlier = latest_.find(grid.columns());
    if (!grid.headings.empty() || grid.rows.size() < 2 || earlier == latest_.end()) return;
    const Grid& table = grids_[earlier->second];
    constexpr int longest_interruption = 12;
    if (table.rows.size() > 1 && grid.rows[0].number - table.rows.back().number <= longest_interruption)
      grid.headings = table.headings;
  }

  void close(Strings overall_rates = {}) {
    if (rows_.empty()) return;
    adopt_lone_error();
    adopt_whole_symbol();
    give_up_numbered_headings();
    Grid grid = shape({above_.begin(), above_.end()}, rows_, lines_);
    grid.layout = layout_.name;
    grid.form = layout_.form;
    if (overall_rates.size() == grid.columns()) grid.overall_rates = std::move(overall_rates);
    inherit_headings(grid);
    if (rows_.size() > 1 && std::ranges::all_of(rows_, [&](const CutLine& row) {
          return std::ranges::count(row.cells, "/") > 1 &&
                 lines_[row.number - 1].find('|') != std::string::npos;
        }))
      grid.flaw = fmt::format("{}: lists with slashes in a cell are not read; give each level a row",
                              rows_[0].number);
    if (rows_.size() > 1) above_.clear();
    if (rows_.size() == 1) remember(rows_[0]);  // it may be headings with numbers in them
    rows_.clear();
    add(std::move(grid));
  }

  // Messages may stand between a table's rows.
  void add(Grid grid) {
    const auto earlier = latest_.find(grid.columns());
    if (earlier != latest_.end() && carries_on(grids_[earlier->second], grid)) {
      Grid& table = grids_[earlier->second];
      table.rows.insert(table.rows.end(), grid.rows.begin(), grid.rows.end());
      if (table.flaw.empty()) table.flaw = grid.flaw;
      return;
    }
    const bool is_stray = grid.rows.size() == 1 && !grid.names_a_size();
    if (earlier == latest_.end() || !is_stray || !grids_[earlier->second].names_a_size())
      latest_[grid.columns()] = grids_.size();
    grids_.push_back(std::move(grid));
  }

  static bool carries_on(const Grid& table, const Grid& more) {
    if (more.names_a_size() && more.headings != table.headings) return false;
    if (!more.rows[0].names.empty() && without_figures(more.headings) != without_figures(table.headings))
      return false;
    const Strings& last = table.rows.back().cells;
    const Strings& next = more.rows.front().cells;
    for (std::size_t i = 0; i < last.size(); ++i) {
      const auto [a, b] = std::pair(read_numeral(last[i]), read_numeral(next[i]));
      if (is_word(last[i]) != is_word(next[i]) || (a && b && a->whole && b->scientific && a->value > 1))
        return false;
    }
    const auto lead = [](const Strings& cells) { return read_numeral(cells[0]).value_or(Numeral{}).value; };
    const double step = lead(next) - lead(last);
    if (table.rows.size() == 1) return step != 0;
    return step * (lead(last) - lead(table.rows.end()[-2].cells)) > 0;
  }

  const Layout& layout_;
  const Strings& lines_;
  std::deque<CutLine> above_;  // the nearest first
  std::vector<CutLine> rows_;
  bool gap_ = false;
  std::vector<Grid> grids_;
  std::map<std::size_t, std::size_t> latest_;  // by number of columns
};

}  // namespace

std::vector<Grid> row_blocks(const Strings& lines) {
  std::vector<Grid> found;
  for (const Layout& layout : layouts()) {
    for (Grid& grid : BlockFinder(layout, lines).find()) found.push_back(std::move(grid));
  }
  std::ranges::stable_sort(found, std::greater<>(), [](const Grid& grid) { return grid.rows.size(); });
  std::vector<std::optional<Form>> owners(lines.size() + 1);
  std::vector<Grid> grids;
  for (const Grid& grid : found) {
    const auto is_taken = [&](const CutLine& row) {
      return owners[row.number].value_or(grid.form) != grid.form;
    };
    if (std::ranges::any_of(grid.rows, is_taken)) continue;
    for (const auto& row : grid.rows) owners[row.number] = grid.form;
    grids.push_back(with_bracketed_rates(upright(grid)));
  }
  return grids;
}

}  // namespace nsverify
