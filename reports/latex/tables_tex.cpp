#include "reports/latex/tables_tex.hpp"

#include <algorithm>

#include "reports/groups/notation.hpp"
#include "reports/latex/fitted_table.hpp"
#include "reports/tables/data_sheet.hpp"
#include "reports/tables/functional_tables.hpp"
#include "reports/tables/gap_tables.hpp"
#include "reports/tables/order_tables.hpp"
#include "reports/tables/published_tables.hpp"
#include "reports/tables/solver_tables.hpp"
#include "reports/text/latex_text.hpp"
#include "reports/text/wrapping.hpp"

namespace nsverify {
namespace {

// TeX hyphenates no word with digits or signs in it, so long ones get places to break.
std::string breakable_latex(const Phrase& phrase) {
  constexpr double longest_word = 10;
  std::string latex;
  for (const auto& [text, is_math] : phrase.pieces) {
    if (is_math) latex += latex_of(math_phrase(text));
    for (std::size_t start = 0, end = 0; !is_math && start < text.size(); start = end + 1) {
      end = std::min(text.find(' ', start), text.size());
      Strings parts;
      for (const auto& part : wrapped(text_phrase(text.substr(start, end - start)), longest_word, SIZE_MAX))
        parts.push_back(latex_of(part));
      latex += join(parts, "\\allowbreak{}") + (end < text.size() ? " " : "");
    }
  }
  return latex;
}

class Floats {
 public:
  // The captions that follow say the group's name first, and its settings last.
  void start(const Group& group) {
    name_ = text_phrase(group.first().title.empty() ? "" : group.first().title + ". ");
    // The title of several codes lists their names, as the tables do.
    const std::string& settings = !group.first().origin().has_known_case && group.members.size() > 1
                                      ? group.first().refinement
                                      : group.title;
    settings_ = text_phrase(settings.empty() ? "" : ": ") + with_symbols(group.first(), settings);
  }
  void end_group() { name_ = settings_ = {}; }

  void add(const Phrase& subject, const Table& table) {
    constexpr double page_lines = 35;  // of an article of 12 points
    constexpr double caption_width = 27;
    constexpr double longest_subject = 250;
    if (table.rows.empty()) return;
    Phrase caption = wrapped(name_ + subject + settings_, longest_subject, 1).at(0) + ".";
    if (!table.note.empty()) caption += text_phrase(" ") + table.note;
    const double room = page_lines - 2 - width_of(caption) / caption_width;
    const FittedTable fitted = fitted_table(table, room);
    for (auto next = fitted.tabulars.begin(); next != fitted.tabulars.end();) {
      const bool continues = next != fitted.tabulars.begin();
      Strings tabulars;
      for (double used = 0; next != fitted.tabulars.end() && (used == 0 || used + next->lines <= room);
           ++next) {
        tabulars.push_back(next->latex);
        used += next->lines;
      }
      add_float(breakable_latex(continues ? caption + " Continued." : caption),
                fitted.settings + join(tabulars, "\\par\\medskip\n"));
    }
  }

  const std::string& text() const { return text_; }

 private:
  void add_float(const std::string& caption, const std::string& body) {
    constexpr int most_waiting = 16;  // LaTeX stops when too many wait for a page
    if (count_ > 0 && count_ % most_waiting == 0) text_ += "\n\\clearpage\n";
    ++count_;
    text_ += fmt::format(
        "\n\\begin{{table}}[!htbp]\n\\centering\n\\caption{{{}}}\n\\smallskip\n{}\\end{{table}}\n", caption,
        body);
  }

  Phrase name_;
  Phrase settings_;
  std::string text_;
  int count_ = 0;
};

Table with_note(Table table, std::string_view sentence) {
  table.note += text_phrase(table.note.empty() ? "" : " ") + sentence;
  return table;
}

// A table that is pasted alone must say what its numbers are.
Table explained(Table table, const Ladder& ladder) {
  if (ladder.errors == ErrorSource::successive_levels)
    table = with_note(std::move(table), "Each error is estimated from the distance to the next level.");
  const auto has_bold = [](const Table::Row& row) { return std::ranges::any_of(row, &Table::Cell::strong); };
  if (std::ranges::none_of(table.rows, has_bold)) return table;
  return with_note(std::move(table), "Rates in bold are taken as asymptotic.");
}

void add_error_tables(Floats& floats, const Group& group) {
  const Ladder& first = group.first();
  Strings errors = names_of(group.measured(Quantity::Kind::error));
  const auto of_member = [&](const Group::Member& member) {
    const bool is_named = !first.origin().has_known_case && group.members.size() == 1;
    return text_phrase(is_named ? "" : " of " + member.label);
  };
  for (const auto& member : group.members) {
    const Strings published = published_errors(member);
    if (published.empty()) continue;
    if (first.runs.size() > 1) {
      floats.add(text_phrase("Errors") + of_member(member) + ", in the layout of " + published_source(member),
                 explained(paper_table(member), first));
    }
    if (group.members.size() == 1)
      std::erase_if(errors, [&](const std::string& name) { return std::ranges::count(published, name) > 0; });
  }
  if (errors.empty()) return;
  if (group.members.size() == 1) {
    floats.add(text_phrase(first.rates_only ? "Rates" : "Errors") + of_member(group.members[0]),
               explained(member_table(group, errors), first));
  } else if (first.runs.size() == 1) {
    floats.add(text_phrase("Errors"), explained(convergence_table(group), first));
  } else {
    for (const auto& name : errors)
      floats.add(notation_of(first, name), explained(quantity_table(group, name), first));
  }
}

}  // namespace

std::string tables_tex(const Outcome& outcome) {
  Floats floats;
  const auto groups = groups_of(outcome);
  floats.add(text_phrase(outcome.title), data_sheet_table(outcome.data_sheets));
  for (const auto& group : groups) {
    if (!outcome.data_sheets.empty() && group.members.front().checks.empty()) continue;
    floats.start(group);
    add_error_tables(floats, group);
    floats.add(text_phrase("Functionals"), functional_table(group));
    floats.add(text_phrase("Values at the end time"),
               value_table(group, {Quantity::Kind::flow, Quantity::Kind::special}));
    floats.add(text_phrase("Krylov iterations"), iterations_by_step(group));
    for (const auto& [caption, table] : quote_tables(group))
      floats.add(text_phrase(without_colon(caption)), table);
  }
  floats.end_group();
  for (const auto& [caption, table] : gap_tables(groups))
    floats.add(text_phrase(without_colon(caption)), table);
  return fmt::format("{} It needs no package. With booktabs, the rules are that package's.\n{}", latex_mark,
                     floats.text());
}

}  // namespace nsverify
