#include "harness/campaign/sheet_draft.hpp"

#include "harness/judging/order_check.hpp"
#include "harness/model/serialise.hpp"

namespace nsverify {
namespace {

using Row = ProbeResult::Row;

// The probe's process has ended without a result. A crash is the scheme's, whatever it claims.
ProbeResult of_lost_probe(Probe probe, const Case& setup, const RunResult& result) {
  const Verdict verdict = verdict_on_ending(result);
  const std::string name(name_of(probe));
  const std::string reason = fmt::format("The probe of the {} {}.", name, result.breakdown);
  Row row{
      {name, "breaks down", verdict, reason, true}, {}, Ladder{.title = name, .runs = {{{setup, 1, 1, 1}}}}};
  row.checks.push_back({.kind = "expansion", .quantity = "u_l2", .verdict = verdict, .reason = reason});
  return {{row}};
}

// "a, b and c"
std::string listed(Strings items) {
  const std::string last = items.back();
  items.pop_back();
  return items.empty() ? last : join(items, ", ") + " and " + last;
}

}  // namespace

void SheetDraft::add_probe(Probe probe, const RunResult& result) {
  probes_[probe] =
      result.finished() ? probe_result_from(result.record) : of_lost_probe(probe, setup_, result);
  for (Row& row : probes_[probe].rows) {
    if (row.property && row.measurement.verdict && facts_.claims.contains(*row.property))
      row.measurement.is_judged = true;
  }
}

void SheetDraft::add_ladder(Ladder ladder, std::vector<Check> checks) {
  Measurement row{.name = ladder.title, .is_judged = true};
  Strings values;
  Strings reasons = ladder.notices;
  for (const Check& check : checks) {
    values.push_back(check.observed
                         ? fmt::format("{} {:.2f} for {:g}", check.quantity, *check.observed, check.expected)
                         : check.quantity);
    row.verdict = std::max(row.verdict.value_or(Verdict::pass), check.verdict);
    if (check.verdict != Verdict::pass)
      reasons.push_back(fmt::format("For {}: {}", check.quantity, check.explanation()));
  }
  if (checks.empty() && ladder.all_finished()) return add_not_run(ladder.title, ladder.unjudged_because);
  for (const Run& run : ladder.runs) {
    row.verdict = std::max(row.verdict.value_or(Verdict::pass), verdict_on_ending(run.result));
    if (!run.result.finished()) reasons = {breakdown_sentence(run)};
  }
  row.value = ladder.all_finished() ? join(values, ", ") : "breaks down";
  row.reason = trim(fmt::format("The ladder is on {}, with {}. {}", ladder.setup().problem, ladder.refinement,
                                join(reasons, " ")));
  of_ladders_.push_back({row, {}, std::move(ladder), std::move(checks)});
}

void SheetDraft::add_not_run(const std::string& name, const std::string& cause) {
  of_ladders_.push_back(not_run(name, cause));
}

SchemeHabits SheetDraft::habits() const {
  return {probes_.at(Probe::stability).has_explicit_diffusion, probes_.at(Probe::terms).keeps_steady_flows};
}

std::vector<Row> SheetDraft::rows() const {
  std::vector<Row> all;
  for (const auto& [probe, result] : probes_) {
    all.insert(all.end(), result.rows.begin(), result.rows.end());
    if (probe == Probe::terms) all.insert(all.end(), of_ladders_.begin(), of_ladders_.end());
  }
  return all;
}

Verdict SheetDraft::verdict() const {
  Verdict worst = Verdict::pass;
  for (const Row& row : rows()) {
    if (row.measurement.is_judged) worst = std::max(worst, row.measurement.verdict.value_or(Verdict::pass));
  }
  return worst;
}

std::string SheetDraft::summary(const std::vector<Mistake>& mistakes) const {
  if (!mistakes.empty()) return in_words(mistakes);
  const Verdict worst = verdict();
  Strings sentences;
  Strings lost;
  Strings skipped;
  for (const Row& row : rows()) {
    const auto& [name, value, verdict, reason, is_judged] = row.measurement;
    if (is_judged && verdict == worst && worst != Verdict::pass) {
      sentences.push_back(fmt::format("{} '{}'{}. {}",
                                      worst == Verdict::fail ? "It fails at" : "The audit cannot decide",
                                      name, row.property ? ", which the scheme claims" : "", reason));
    }
    if (!is_judged && verdict == Verdict::fail && row.ladder) lost.push_back(name.substr(name.find(' ') + 1));
  }
  for (const Row& row : of_ladders_) {
    if (!row.ladder) skipped.push_back(row.measurement.name);
  }
  if (worst == Verdict::pass) {
    sentences = {"No term is wrong, and it has the orders that it declares."};
    if (const std::string& caveat = probes_.at(Probe::terms).caveat; !caveat.empty())
      sentences = {"It has the orders that it declares.", caveat};
  }
  if (!lost.empty())
    sentences.push_back(fmt::format("It loses its order {}, where it does not claim it.", listed(lost)));
  if (!skipped.empty())
    sentences.push_back(fmt::format("The audit did not measure its {}.", listed(skipped)));
  return join(sentences, " ");
}

void SheetDraft::add_to(Outcome& outcome) const {
  DataSheet sheet{setup_.scheme, verdict(), "", probes_.at(Probe::terms).mistakes};
  sheet.summary = summary(sheet.mistakes);
  // A failure that the terms do not explain is a finding too.
  if (sheet.verdict == Verdict::fail && sheet.mistakes.empty())
    sheet.mistakes.push_back({.sentence = sheet.summary});
  sheet.growth = probes_.at(Probe::stability).growth;
  const std::size_t first_ladder = outcome.ladders.size();
  for (Row& row : rows()) {
    const Measurement& measured = sheet.rows.emplace_back(row.measurement);
    if (!measured.is_judged) row.checks.clear();
    if (measured.is_judged && !row.ladder) {
      outcome.checks.push_back({.ladder = first_ladder,
                                .kind = "property",
                                .quantity = measured.name,
                                .verdict = measured.verdict.value(),
                                .reason = measured.reason});
    }
    if (!row.ladder) continue;
    for (Check& check : row.checks) {
      check.ladder = outcome.ladders.size();
      if (check.verdict == Verdict::fail && check.kind == "expansion")
        check.diagnosis = in_words(probes_.at(Probe::terms).mistakes);
      outcome.checks.push_back(check);
    }
    if (row.checks.empty()) row.ladder->unjudged_because = "the scheme does not claim its order here";
    row.ladder->group = static_cast<int>(outcome.ladders.size());
    outcome.ladders.push_back(std::move(*row.ladder));
  }
  outcome.data_sheets.push_back(std::move(sheet));
}

}  // namespace nsverify
