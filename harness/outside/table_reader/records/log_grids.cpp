// A log prints named values line by line, as in "cells = 16", "L2 error 1.2e-3", "cells = 32", and so on. It
// is made into tables in three steps:
//
// 1. One name is chosen whose values mark the levels: a size if there is one, or else a degree, a cycle's
//    number or an error.
// 2. Each other value goes to the level whose mark stands next to it.
// 3. Each name that has a value on every level becomes a column. Where a level prints an error several
//    times, as after each time step, only its last values count.
//
// A further size that starts after the last level's errors begins the next table.
#include "harness/outside/table_reader/records/log_grids.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "harness/outside/table_reader/cells/error_policy.hpp"
#include "harness/outside/table_reader/cells/log_clock.hpp"
#include "harness/outside/table_reader/cells/numeral.hpp"
#include "harness/outside/table_reader/records/log_values.hpp"
#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

// Each name and each table takes a pass over the log, so their numbers are limited.
constexpr std::size_t most_repeated_names = 2000;
constexpr std::size_t most_tables_in_a_log = 200;

using LogValues = std::vector<const LogValue*>;
using ByLevel = std::vector<LogValues>;

double number_in(const LogValue* value) {
  return read_numeral(value->text).value_or(Numeral{NAN}).value;
}

bool changes(const LogValues& some) {
  return std::ranges::any_of(some, [&](const LogValue* value) { return value->text != some[0]->text; });
}

bool is_a_degree(const LogValues& some) {
  return names_a_degree(some[0]->name) && std::ranges::all_of(some, [](const LogValue* value) {
           return read_numeral(value->text).value_or(Numeral{}).whole;
         });
}

// Groups the values by their names, in the order in which the names first appear.
std::vector<LogValues> by_name(std::span<const LogValue> all) {
  std::map<std::string, std::size_t> places;
  std::vector<LogValues> names;
  for (const LogValue& value : all) {
    const auto [place, is_new] = places.try_emplace(value.name, names.size());
    if (is_new) names.emplace_back();
    names[place->second].push_back(&value);
  }
  std::erase_if(names, [](const LogValues& some) { return some.size() < 2 && some[0]->role != Role::error; });
  if (std::cmp_greater(std::ranges::count_if(names, [](const LogValues& some) { return some.size() > 1; }),
                       most_repeated_names))
    refuse("the log is above the limit of {} names that it repeats", most_repeated_names);
  return names;
}

// A log that is cut into levels at the values of one name, which are its marks.
class Levels {
 public:
  Levels(const LogValues& marks, const LogValues& errors) {
    const auto errors_before = [&](const LogValue* mark) {
      return std::ranges::lower_bound(errors, mark->line, {}, &LogValue::line);
    };
    const bool is_an_error = marks[0]->role == Role::error;
    // A size may be printed again before its errors, or at each step in time.
    std::map<std::size_t, int> lengths;
    for (auto first = marks.begin(); first != marks.end();) {
      const auto end = std::find_if(first, marks.end(),
                                    [&](const LogValue* mark) { return mark->text != (*first)->text; });
      ++lengths[end - first];
      first = end;
    }
    const bool repeats_are_levels =
        lengths.size() == 1 && lengths.begin()->first <= most_values_at_one_moment;
    for (const LogValue* mark : marks) {
      const bool repeats = !is_an_error && !marks_.empty() && mark->text == marks_.back()->text;
      if (!repeats || (repeats_are_levels && errors_before(mark) != errors_before(marks_.back())))
        marks_.push_back(mark);
    }
    for (std::size_t i = 1; i < marks_.size(); ++i)
      longest_level_ = std::max(longest_level_, marks_[i]->line - marks_[i - 1]->line);
  }

  std::size_t size() const { return marks_.size(); }
  const LogValue* mark(std::size_t level) const { return marks_[level]; }

  // A value between two marks belongs to the earlier one. If its name also stands before the first mark, and
  // not after the last, the log prints each mark after its values, and it belongs to the later one. The last
  // level may be far longer than the others, so it gets all the rest.
  ByLevel sort(const LogValues& some) const {
    const auto any_in = [&](int after, int before) {
      return std::ranges::any_of(
          some, [&](const LogValue* value) { return value->line > after && value->line < before; });
    };
    const int first = marks_.front()->line;
    const bool precedes = any_in(first - 2 * longest_level_, first) && !any_in(marks_.back()->line, INT_MAX);
    ByLevel levels(size());
    for (const LogValue* value : some) {
      if (value->line <= first - 2 * longest_level_) continue;
      const auto level =
          precedes ? std::ranges::lower_bound(marks_, value->line, {}, &LogValue::line) - marks_.begin()
                   : std::ranges::upper_bound(marks_, value->line, {}, &LogValue::line) - marks_.begin() - 1;
      if (level >= 0 && level < std::ssize(levels)) levels[level].push_back(value);
    }
    return levels;
  }

 private:
  LogValues marks_;
  int longest_level_ = 1;  // in lines
};

std::size_t count_filled(const ByLevel& levels) {
  return levels.size() - std::ranges::count_if(levels, &LogValues::empty);
}

class LogTable {
 public:
  // `most_errors` is how often the commonest error is printed.
  LogTable(const Levels& levels, std::size_t most_errors) : levels_(levels), most_errors_(most_errors) {
    for (std::size_t i = 0; i < levels.size(); ++i)
      grid_.rows.push_back({.number = levels.mark(i)->line, .gathered = true});
  }

  void add(const LogValues& some) {
    const ByLevel sorted = levels_.sort(some);
    const std::size_t filled = count_filled(sorted);
    const Role role = some[0]->role;
    for (std::size_t level = 0; level < sorted.size(); ++level) {
      for (const LogValue* value : sorted[level])
        grid_.rows[level].printed[value->name].push_back(number_in(value));
    }
    if (filled == 0) return;
    if (role == Role::error) {
      if (filled > 1) add_errors(sorted);
      return;
    }
    LogValues lasts;
    for (const auto& level : sorted) lasts.push_back(level.empty() ? nullptr : level.back());
    const bool is_whole = filled == sorted.size();
    if (role == Role::rate && !is_a_degree(some)) {
      if (filled > 1 && filled + 1 >= sorted.size()) add_column(some[0]->name, lasts);
    } else if (is_whole && (is_size(role) || role == Role::index || role == Role::setting ||
                            is_a_degree(some) || (role == Role::unknown && may_matter(lasts, some.size())))) {
      add_column(some[0]->name, lasts);
    }
  }

  Grid finish() {
    if (!last_has_errors_ && most_errors_ > 0) {
      const LogValue* last = levels_.mark(levels_.size() - 1);
      grid_.flaw = fmt::format(
          "{}: {} = {} has no errors. If that level broke down, write nan for them; if not, remove the line",
          last->line, last->name, last->text);
    }
    return std::move(grid_);
  }

 private:
  // In a log with errors, a name that we do not know gets a column in three cases: it stands on the mark's
  // line, it takes few different values as a setting does, or it is a measure that is printed no more often
  // than the errors.
  bool may_matter(const LogValues& values, std::size_t printings) const {
    std::set<std::string> texts;
    for (const LogValue* value : values) texts.insert(value->text);
    const bool is_a_measure =
        texts.size() > 1 && !read_numeral(values.back()->text).value_or(Numeral{}).whole;
    return most_errors_ == 0 || values[0]->line == levels_.mark(0)->line ||
           (texts.size() > 1 && 2 * texts.size() <= values.size()) ||
           (is_a_measure && printings <= most_errors_);
  }

  // One name may stand for several errors, as when "L2 error" is printed for u and then for p. That is
  // assumed if every level has the same small number of its values, in all or at its last time.
  static std::size_t errors_under_one_name(const ByLevel& levels) {
    std::set<std::size_t> counts;
    std::set<std::size_t> at_the_end;
    for (const LogValues& level : levels) {
      if (level.empty()) continue;
      counts.insert(level.size());
      const auto is_earlier = [&](const LogValue* value) { return value->moment != level.back()->moment; };
      at_the_end.insert(std::find_if(level.rbegin(), level.rend(), is_earlier) - level.rbegin());
    }
    for (const auto* some : {&counts, &at_the_end}) {
      if (some->size() == 1 && *some->begin() <= most_values_at_one_moment) return *some->begin();
    }
    return 1;
  }

  // If only the last level has two values, the second may belong to a further level whose size was not
  // printed.
  void ask_about_a_surplus_value(const ByLevel& levels) {
    const LogValues& last = levels.back();
    const auto is_single = [](const LogValues& level) { return level.size() == 1; };
    if (levels.size() < 3 || !changes(last) || last[0]->moment != last.back()->moment ||
        !std::all_of(levels.begin(), levels.end() - 1, is_single))
      return;
    grid_.flaw = fmt::format(
        "{}: the last level has {} again, and the others have it once. Give this value its size, or remove "
        "it",
        last[1]->line, in_quotes(last[1]->name));
  }

  void add_errors(const ByLevel& levels) {
    ask_about_a_surplus_value(levels);
    const std::size_t errors = errors_under_one_name(levels);
    std::vector<LogValues> columns;
    for (std::size_t back = errors; back > 0; --back) {
      LogValues column;
      for (const auto& level : levels) column.push_back(level.empty() ? nullptr : level[level.size() - back]);
      LogValues present = column;
      std::erase(present, nullptr);
      const LogValue* last = std::ranges::find_if_not(levels, &LogValues::empty)->back();
      const bool is_a_start = back > 1 && !changes(present) &&
                              (is_trivial_start(number_in(present[0])) || present[0]->moment != last->moment);
      const auto is_a_number = [](const LogValue* value) { return read_numeral(value->text).has_value(); };
      if (!is_a_start && std::ranges::any_of(present, is_a_number)) columns.push_back(column);
    }
    const LogValues longest = std::ranges::max(levels, {}, &LogValues::size);
    if (!columns.empty() && longest.size() > columns.size())
      grid_.remarks.push_back(only_the_last_count(longest[0]->name, longest.size(), columns.size()));
    const auto sample = [](const LogValues& column) {
      return *std::ranges::find_if(column, std::identity());
    };
    for (const auto& column : columns) {
      const LogValue* error = sample(column);
      const bool is_titled = columns.size() > 1 && sample(columns[0])->title != sample(columns[1])->title;
      const std::string name = role_of(error->name) == Role::error ? error->name : error->name + " error";
      add_column(is_titled ? fmt::format("{} {}", error->title, name) : name, column);
      last_has_errors_ = last_has_errors_ || column.back() != nullptr;
    }
  }

  void add_column(const std::string& name, const LogValues& values) {
    if (grid_.headings.size() > max_table_columns) return;
    grid_.headings.push_back(name);
    for (std::size_t i = 0; i < values.size(); ++i)
      grid_.rows[i].cells.push_back(values[i] != nullptr ? values[i]->text : "");
  }

  const Levels& levels_;
  std::size_t most_errors_;
  bool last_has_errors_ = false;
  Grid grid_{.layout = "a log", .form = Form::log};
};

// From the worst to the best kind of name to mark the levels.
enum class MarkKind { none, error, index, degree, size };

MarkKind kind_as_mark(const LogValues& some) {
  const Role role = some[0]->role;
  if (some.size() < 2 || !changes(some)) return MarkKind::none;
  if (is_size(role)) return MarkKind::size;
  if (is_a_degree(some)) return MarkKind::degree;
  return role == Role::index ? MarkKind::index : role == Role::error ? MarkKind::error : MarkKind::none;
}

std::optional<Levels> choose_levels(const std::vector<LogValues>& names, const LogValues& errors) {
  std::optional<Levels> best;
  std::tuple<MarkKind, std::ptrdiff_t> best_score{};
  for (const auto& some : names) {
    const MarkKind rank = kind_as_mark(some);
    if (rank == MarkKind::none) continue;
    const Levels levels(some, errors);
    const std::size_t filled = count_filled(levels.sort(errors));
    if (filled < 2 || filled + 1 < levels.size()) continue;
    // Among marks of one kind, the earliest table's wins. Among errors, the one that is printed least often
    // does.
    const bool is_later = best && levels.mark(0)->line > best->mark(best->size() - 1)->line;
    const std::tuple score(rank,
                           rank == MarkKind::error ? -std::ssize(some) : static_cast<std::ptrdiff_t>(filled));
    if (best && (score <= best_score || (is_later && rank == std::get<0>(best_score)))) continue;
    best = levels;
    best_score = score;
  }
  return best;
}

}  // namespace

std::vector<Grid> log_grids(const Strings& lines, const std::vector<Pattern>& patterns) {
  const std::vector<LogValue> all = log_values_in(lines, patterns);
  std::vector<Grid> grids;
  for (std::span<const LogValue> rest = all; !rest.empty();) {
    if (grids.size() > most_tables_in_a_log)
      refuse("the log is above the limit of {} tables", most_tables_in_a_log);
    const bool has_errors = std::ranges::count(rest, Role::error, &LogValue::role) > 1;
    LogValues errors;
    for (const LogValue& value : rest) {
      if (value.role == (has_errors ? Role::error : Role::unknown) &&
          (has_errors || !read_numeral(value.text).value_or(Numeral{}).whole))
        errors.push_back(&value);
    }
    const std::vector<LogValues> names = by_name(rest);
    const std::optional<Levels> levels = choose_levels(names, errors);
    if (!levels) break;

    // Another table starts at a size that this one has not had, if that follows its last errors.
    const LogValue* last_mark = levels->mark(levels->size() - 1);
    const auto last_error = std::ranges::lower_bound(errors, last_mark->line, {}, &LogValue::line);
    const LogValue* last = last_error == errors.end() ? last_mark : std::max(last_mark, *last_error);
    const LogValue* next = rest.data() + rest.size();
    std::size_t most_errors = 0;
    for (const LogValues& some : names) {
      if (some[0] > last && is_size(some[0]->role) && changes(some)) next = std::min(next, some[0]);
      if (has_errors && some[0]->role == Role::error) most_errors = std::max(most_errors, some.size());
    }
    const auto end = rest.begin() + (next - rest.data());
    LogTable table(*levels, most_errors);
    for (const auto& some : by_name({rest.begin(), end})) table.add(some);
    if (Grid grid = table.finish(); !grid.headings.empty()) grids.push_back(std::move(grid));
    rest = {end, rest.end()};
  }
  return grids;
}

}  // namespace nsverify
