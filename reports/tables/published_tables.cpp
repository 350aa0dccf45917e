#include "reports/tables/published_tables.hpp"

#include <algorithm>
#include <cmath>

#include "harness/judging/order_check.hpp"
#include "reports/groups/notation.hpp"
#include "reports/tables/gap_tables.hpp"

namespace nsverify {
namespace {

Table size_rows(const Ladder& ladder) {
  Table table{{{.heading = ladder.path.size_name(), .shown = symbol_of(ladder.path.size_name())}}};
  for (const auto& run : ladder.runs) table.rows.push_back({size_label(ladder, run)});
  return table;
}

// Several quantities on one level would otherwise make one long row.
Table quantities_below_each_other(const Ladder& ladder, const std::vector<const Quote*>& quotes) {
  const Run& run = ladder.runs[quotes[0]->level];
  const std::string level = fmt::format("{}={}", size_name(ladder), size_label(ladder, run));
  Table table{{{"quantity", Table::Align::left},
               {.heading = level, .shown = with_symbols(level)},
               {quotes[0]->kind},
               {"difference"}}};
  for (const Quote* quote : quotes) {
    Table::Row& row = table.rows.emplace_back(Table::Row{
        {quote->quantity, notation_of(ladder, quote->quantity)}, "", fmt::format("{:g}", quote->value)});
    if (!run.result.values.contains(quote->quantity)) continue;
    const double ours = run.result.values.at(quote->quantity);
    row[1] = fmt::format("{:.6g}", ours);
    row.emplace_back(deviation_text(ours, quote->value)).verdict = quote->verdict;
  }
  return table;
}

Table quote_table(const Ladder& ladder, const std::vector<const Quote*>& quotes) {
  const auto is_like_the_first = [&](const Quote* quote) {
    return quote->level == quotes[0]->level && quote->kind == quotes[0]->kind;
  };
  if (quotes.size() > 1 && std::ranges::all_of(quotes, is_like_the_first))
    return quantities_below_each_other(ladder, quotes);
  Table table = size_rows(ladder);
  Strings quoted;
  for (const Quote* quote : quotes) {
    const std::string& quantity = quote->quantity;
    if (quoted.empty() || quoted.back() != quantity) {
      quoted.push_back(quantity);
      table.columns.insert(table.columns.end(),
                           {{.heading = quantity, .shown = brief_notation_of(ladder, quantity)},
                            {.heading = quote->kind, .joined = true},
                            {.heading = "difference", .joined = true}});
    }
    const Values& values = ladder.runs[quote->level].result.values;
    Table::Row& row = table.rows[quote->level];
    row.resize(table.columns.size());
    row[row.size() - 2] = fmt::format("{:g}", quote->value);
    if (!values.contains(quantity)) continue;
    row[row.size() - 3] = fmt::format("{:.6g}", values.at(quantity));
    row.back() = deviation_text(values.at(quantity), quote->value);
    row.back().verdict = quote->verdict;
  }
  std::erase_if(table.rows, [](const Table::Row& row) { return row.size() == 1; });
  table.note = brief_notation_note(ladder, quoted);
  return table;
}

std::vector<const Quote*> published_error_quotes(const Group::Member& member) {
  const auto all = member.ladder->quantities();
  std::vector<const Quote*> quotes = member.quotes;
  std::erase_if(quotes, [&](const Quote* quote) {
    const auto quantity = std::ranges::find(all, quote->quantity, &Quantity::name);
    return quote->kind != "published" || quote->step != 0 || quantity == all.end() ||
           quantity->kind != Quantity::Kind::error;
  });
  return quotes;
}

void add_paper_columns(Table& table, const Ladder& ladder, const std::string& name, const std::string& stage,
                       bool with_ratio) {
  table.columns.push_back({.heading = name,
                           .shown = (with_ratio ? notation_of : brief_notation_of)(ladder, name),
                           .above = stage});
  if (with_ratio) table.columns.push_back({.heading = "ratio", .joined = true, .above = stage});
  table.columns.push_back({.heading = "rate", .joined = true, .above = stage});
  std::optional<Sample> coarser;
  for (std::size_t level = 0; level < ladder.runs.size(); ++level) {
    const Run& run = ladder.runs[level];
    Table::Row& row = table.rows[level];
    const bool has_value = run.result.values.contains(name);
    const Sample sample{ladder.size_of(run), has_value ? run.result.values.at(name) : 0};
    row.emplace_back(has_value ? fmt::format("{:#.6g}", sample.error) : short_breakdown(run));
    if (coarser && std::isfinite(pair_rate(*coarser, sample))) {
      if (with_ratio) row.emplace_back(fmt::format("{:.4f}", coarser->error / sample.error));
      row.emplace_back(fmt::format("{:.2f}", pair_rate(*coarser, sample)));
    }
    row.resize(table.columns.size());
    coarser = sample;
  }
}

}  // namespace

std::vector<std::pair<std::string, Table>> quote_tables(const Group& group) {
  std::vector<std::pair<std::string, Table>> tables;
  for (const auto& member : group.members) {
    std::vector<const Quote*> rest = member.quotes;
    std::erase_if(rest, [](const Quote* quote) { return quote->step != 0; });
    while (!rest.empty()) {
      const std::string source = rest.front()->source;
      const auto others = std::stable_partition(rest.begin(), rest.end(),
                                                [&](auto* quote) { return quote->source == source; });
      tables.emplace_back(fmt::format("{} beside {}:", member.label, source),
                          quote_table(*member.ladder, {rest.begin(), others}));
      rest.erase(rest.begin(), others);
    }
  }
  return tables;
}

Strings published_errors(const Group::Member& member) {
  Strings names;
  for (const Quote* quote : published_error_quotes(member)) {
    if (std::ranges::count(names, quote->quantity) == 0) names.push_back(quote->quantity);
  }
  return names;
}

std::string published_source(const Group::Member& member) {
  const auto quotes = published_error_quotes(member);
  return quotes.empty() ? "" : quotes[0]->source;
}

Table paper_table(const Group::Member& member) {
  const Ladder& ladder = *member.ladder;
  const Strings names = published_errors(member);
  if (names.empty() || ladder.runs.size() < 2) return {};
  const auto is_of_predictor = [](const std::string& name) { return name.starts_with("predictor_"); };
  const bool has_stages = std::ranges::any_of(names, is_of_predictor);
  Table table = size_rows(ladder);
  for (const auto& name : names) {
    const char* stage = is_of_predictor(name) ? "first step" : has_stages ? "correction step" : "";
    add_paper_columns(table, ladder, name, stage, names.size() == 1);
  }
  if (names.size() > 1) table.note = brief_notation_note(ladder, names);
  return table;
}

}  // namespace nsverify
