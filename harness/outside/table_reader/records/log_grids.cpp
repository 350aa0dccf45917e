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
#include "harness/outside/table_reader/records/sightings.hpp"
#include "harness/support/errors.hpp"

namespace nsverify {
namespace {

// Each takes a pass over the log.
constexpr std::size_t most_repeated_names = 2000;
constexpr std::size_t most_tables_in_a_log = 200;

using Sightings = std::vector<const Sighting*>;
using ByLevel = std::vector<Sightings>;

double number_in(const Sighting* sighting) {
  return read_numeral(sighting->text).value_or(Numeral{NAN}).value;
}

bool changes(const Sightings& some) {
  return std::ranges::any_of(some, [&](const Sighting* sighting) { return sighting->text != some[0]->text; });
}

bool is_a_degree(const Sightings& some) {
  return names_a_degree(some[0]->name) && std::ranges::all_of(some, [](const Sighting* sighting) {
           return read_numeral(sighting->text).value_or(Numeral{}).whole;
         });
}

// Of each name, in the order in which they first appear.
std::vector<Sightings> by_name(std::span<const Sighting> all) {
  std::map<std::string, std::size_t> places;
  std::vector<Sightings> names;
  for (const Sighting& sighting : all) {
    const auto [place, is_new] = places.try_emplace(sighting.name, names.size());
    if (is_new) names.emplace_back();
    names[place->second].push_back(&sighting);
  }
  std::erase_if(names, [](const Sightings& some) { return some.size() < 2 && some[0]->role != Role::error; });
  if (std::cmp_greater(std::ranges::count_if(names, [](const Sightings& some) { return some.size() > 1; }),
                       most_repeated_names))
    refuse("the log is above the limit of {} names that it repeats", most_repeated_names);
  return names;
}

// A log that is cut into levels at the sightings of one name.
class Levels {
 public:
  Levels(const Sightings& marks, const Sightings& errors) {
    const auto errors_before = [&](const Sighting* mark) {
      return std::ranges::lower_bound(errors, mark->line, {}, &Sighting::line);
    };
    const bool is_an_error = marks[0]->role == Role::error;
    // A size may be printed again before its errors, or at each step in time.
    std::map<std::size_t, int> lengths;
    for (auto first = marks.begin(); first != marks.end();) {
      const auto end = std::find_if(first, marks.end(),
                                    [&](const Sighting* mark) { return mark->text != (*first)->text; });
      ++lengths[end - first];
      first = end;
    }
    const bool repeats_are_levels =
        lengths.size() == 1 && lengths.begin()->first <= most_values_at_one_moment;
    for (const Sighting* mark : marks) {
      const bool repeats = !is_an_error && !marks_.empty() && mark->text == marks_.back()->text;
      if (!repeats || (repeats_are_levels && errors_before(mark) != errors_before(marks_.back())))
        marks_.push_back(mark);
    }
    for (std::size_t i = 1; i < marks_.size(); ++i)
      reach_ = std::max(reach_, marks_[i]->line - marks_[i - 1]->line);
  }

  std::size_t size() const { return marks_.size(); }
  const Sighting* mark(std::size_t level) const { return marks_[level]; }

  // What stands between two marks belongs to the one above, unless it precedes the first and does not follow
  // the last. The last level may be far longer than the others, so it has all the rest.
  ByLevel sort(const Sightings& some) const {
    const auto any_in = [&](int after, int before) {
      return std::ranges::any_of(
          some, [&](const Sighting* sighting) { return sighting->line > after && sighting->line < before; });
    };
    const int first = marks_.front()->line;
    const bool precedes = any_in(first - 2 * reach_, first) && !any_in(marks_.back()->line, INT_MAX);
    ByLevel levels(size());
    for (const Sighting* sighting : some) {
      if (sighting->line <= first - 2 * reach_) continue;
      const auto level =
          precedes
              ? std::ranges::lower_bound(marks_, sighting->line, {}, &Sighting::line) - marks_.begin()
              : std::ranges::upper_bound(marks_, sighting->line, {}, &Sighting::line) - marks_.begin() - 1;
      if (level >= 0 && level < std::ssize(levels)) levels[level].push_back(sighting);
    }
    return levels;
  }

 private:
  Sightings marks_;
  int reach_ = 1;  // the lines of the longest level
};

std::size_t count_filled(const ByLevel& levels) {
  return levels.size() - std::ranges::count_if(levels, &Sightings::empty);
}

class LogTable {
 public:
  // `most_errors` is how often the commonest error is printed.
  LogTable(const Levels& levels, std::size_t most_errors) : levels_(levels), most_errors_(most_errors) {
    for (std::size_t i = 0; i < levels.size(); ++i)
      grid_.rows.push_back({.number = levels.mark(i)->line, .gathered = true});
  }

  void add(const Sightings& some) {
    const ByLevel sorted = levels_.sort(some);
    const std::size_t filled = count_filled(sorted);
    const Role role = some[0]->role;
    for (std::size_t level = 0; level < sorted.size(); ++level) {
      for (const Sighting* value : sorted[level])
        grid_.rows[level].printed[value->name].push_back(number_in(value));
    }
    if (filled == 0) return;
    if (role == Role::error) {
      if (filled > 1) add_errors(sorted);
      return;
    }
    Sightings lasts;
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
      const Sighting* last = levels_.mark(levels_.size() - 1);
      grid_.flaw = fmt::format(
          "{}: {} = {} has no errors. If that level broke down, write nan for them; if not, remove the line",
          last->line, last->name, last->text);
    }
    return std::move(grid_);
  }

 private:
  // Beside errors, a name that says nothing must share the size's line or be a setting. Or it is a measure
  // that is printed no more often than they are, which the policy on errors then decides on.
  bool may_matter(const Sightings& values, std::size_t printings) const {
    std::set<std::string> texts;
    for (const Sighting* value : values) texts.insert(value->text);
    const bool is_a_measure =
        texts.size() > 1 && !read_numeral(values.back()->text).value_or(Numeral{}).whole;
    return most_errors_ == 0 || values[0]->line == levels_.mark(0)->line ||
           (texts.size() > 1 && 2 * texts.size() <= values.size()) ||
           (is_a_measure && printings <= most_errors_);
  }

  // How many of a level's last values are different errors: all, or else those of its last moment, if each
  // level has as many and they are few.
  static std::size_t count_turns(const ByLevel& levels) {
    std::set<std::size_t> counts;
    std::set<std::size_t> at_the_end;
    for (const Sightings& level : levels) {
      if (level.empty()) continue;
      counts.insert(level.size());
      const auto is_earlier = [&](const Sighting* value) { return value->moment != level.back()->moment; };
      at_the_end.insert(std::find_if(level.rbegin(), level.rend(), is_earlier) - level.rbegin());
    }
    for (const auto* some : {&counts, &at_the_end}) {
      if (some->size() == 1 && *some->begin() <= most_values_at_one_moment) return *some->begin();
    }
    return 1;
  }

  // Where each other level has one value, a second after the last may be of a level without a size.
  void doubt_surplus(const ByLevel& levels) {
    const Sightings& last = levels.back();
    const auto is_single = [](const Sightings& level) { return level.size() == 1; };
    if (levels.size() < 3 || !changes(last) || last[0]->moment != last.back()->moment ||
        !std::all_of(levels.begin(), levels.end() - 1, is_single))
      return;
    grid_.flaw = fmt::format(
        "{}: the last level has {} again, and the others have it once. Give this value its size, or remove "
        "it",
        last[1]->line, in_quotes(last[1]->name));
  }

  void add_errors(const ByLevel& levels) {
    doubt_surplus(levels);
    const std::size_t turns = count_turns(levels);
    std::vector<Sightings> columns;
    for (std::size_t back = turns; back > 0; --back) {
      Sightings column;
      for (const auto& level : levels) column.push_back(level.empty() ? nullptr : level[level.size() - back]);
      Sightings present = column;
      std::erase(present, nullptr);
      const Sighting* last = std::ranges::find_if_not(levels, &Sightings::empty)->back();
      const bool is_a_start = back > 1 && !changes(present) &&
                              (is_trivial_start(number_in(present[0])) || present[0]->moment != last->moment);
      const auto is_a_number = [](const Sighting* value) { return read_numeral(value->text).has_value(); };
      if (!is_a_start && std::ranges::any_of(present, is_a_number)) columns.push_back(column);
    }
    const Sightings longest = std::ranges::max(levels, {}, &Sightings::size);
    if (!columns.empty() && longest.size() > columns.size())
      grid_.remarks.push_back(only_the_last_count(longest[0]->name, longest.size(), columns.size()));
    const auto sample = [](const Sightings& column) {
      return *std::ranges::find_if(column, std::identity());
    };
    for (const auto& column : columns) {
      const Sighting* error = sample(column);
      const bool is_titled = columns.size() > 1 && sample(columns[0])->title != sample(columns[1])->title;
      const std::string name = role_of(error->name) == Role::error ? error->name : error->name + " error";
      add_column(is_titled ? fmt::format("{} {}", error->title, name) : name, column);
      last_has_errors_ = last_has_errors_ || column.back() != nullptr;
    }
  }

  void add_column(const std::string& name, const Sightings& values) {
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

// The higher, the better a name marks the levels.
int rank_as_mark(const Sightings& some) {
  const Role role = some[0]->role;
  if (some.size() < 2 || !changes(some)) return 0;
  return is_size(role) ? 4 : is_a_degree(some) ? 3 : role == Role::index ? 2 : role == Role::error ? 1 : 0;
}

std::optional<Levels> choose_levels(const std::vector<Sightings>& names, const Sightings& errors) {
  std::optional<Levels> best;
  std::tuple<int, std::ptrdiff_t> best_score{};
  for (const auto& some : names) {
    const int rank = rank_as_mark(some);
    if (rank == 0) continue;
    const Levels levels(some, errors);
    const std::size_t filled = count_filled(levels.sort(errors));
    if (filled < 2 || filled + 1 < levels.size()) continue;
    // The first table first; and of errors, the one that is printed least often.
    const bool is_later = best && levels.mark(0)->line > best->mark(best->size() - 1)->line;
    const std::tuple score(rank, rank == 1 ? -std::ssize(some) : static_cast<std::ptrdiff_t>(filled));
    if (best && (score <= best_score || (is_later && rank == std::get<0>(best_score)))) continue;
    best = levels;
    best_score = score;
  }
  return best;
}

}  // namespace

std::vector<Grid> log_grids(const Strings& lines, const std::vector<Pattern>& patterns) {
  const std::vector<Sighting> all = sightings_in(lines, patterns);
  std::vector<Grid> grids;
  for (std::span<const Sighting> rest = all; !rest.empty();) {
    if (grids.size() > most_tables_in_a_log)
      refuse("the log is above the limit of {} tables", most_tables_in_a_log);
    const bool has_errors = std::ranges::count(rest, Role::error, &Sighting::role) > 1;
    Sightings errors;
    for (const Sighting& sighting : rest) {
      if (sighting.role == (has_errors ? Role::error : Role::unknown) &&
          (has_errors || !read_numeral(sighting.text).value_or(Numeral{}).whole))
        errors.push_back(&sighting);
    }
    const std::vector<Sightings> names = by_name(rest);
    const std::optional<Levels> levels = choose_levels(names, errors);
    if (!levels) break;

    // Another table starts at a size that this one has not had, if that follows its last errors.
    const Sighting* last_mark = levels->mark(levels->size() - 1);
    const auto last_error = std::ranges::lower_bound(errors, last_mark->line, {}, &Sighting::line);
    const Sighting* last = last_error == errors.end() ? last_mark : std::max(last_mark, *last_error);
    const Sighting* next = rest.data() + rest.size();
    std::size_t most_errors = 0;
    for (const Sightings& some : names) {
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
