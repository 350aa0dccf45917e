#include "harness/judging/order_rules.hpp"

#include <algorithm>
#include <cmath>

#include "harness/judging/floor_reading.hpp"
#include "harness/judging/ladder_judgement.hpp"
#include "harness/judging/order_check.hpp"
#include "harness/judging/rate_trend.hpp"
#include "harness/judging/value_doubts.hpp"
#include "harness/judging/value_order.hpp"
#include "harness/model/box_sides.hpp"
#include "harness/model/outcome.hpp"
#include "harness/model/step_tolerance.hpp"

namespace nsverify {
namespace {

using Ruling = std::optional<Decision>;
using Flaw = Reading::Flaw;

Decision inconclusive(std::string reason, double halvings = 0) {
  return {Verdict::inconclusive, std::move(reason), halvings};
}

Ruling cells_may_be_halvings(const OrderEvidence& evidence) {
  const Ladder& ladder = evidence.ladder;
  if (!ladder.origin().hands_over_sizes || ladder.path.in_time() || std::isinf(evidence.expectation.order) ||
      !may_count_halvings(evidence.reading.samples))
    return {};
  Strings cells;
  for (const auto& run : ladder.runs) cells.push_back(std::to_string(run.settings.cells));
  return inconclusive(fmt::format(
      "The errors fall by the same factor for each unit of {{cells}}, as if the program read it as a number "
      "of halvings; if so, write {{level}} and --levels {}, and if not, take sizes further apart.",
      join(cells, ",")));
}

Ruling run_broke_down(const OrderEvidence& evidence) {
  for (const auto& run : evidence.ladder.runs) {
    if (verdict_on_ending(run.result) == Verdict::fail)
      return Decision{Verdict::fail, breakdown_sentence(run)};
  }
  return {};
}

Ruling machine_stopped_a_run(const OrderEvidence& evidence) {
  for (const auto& run : evidence.ladder.runs) {
    if (!run.result.finished()) return inconclusive(breakdown_sentence(run));
  }
  return {};
}

Ruling value_is_in_doubt(const OrderEvidence& evidence) {
  const std::string doubt = doubt_about(evidence.ladder, evidence.quantity());
  return doubt.empty() ? Ruling{} : inconclusive(doubt);
}

Ruling value_not_printed(const OrderEvidence& evidence) {
  constexpr std::size_t most_shown = 12;
  for (const Run& run : evidence.ladder.runs) {
    const auto& [settings, result] = run;
    if (!evidence.ladder.misses(run, evidence.quantity())) continue;
    Strings printed;
    for (const auto& [name, value] : result.values) {
      if (!is_cost(name) && printed.size() < most_shown) printed.push_back(in_quotes(name));
    }
    return Decision{Verdict::fail,
                    fmt::format("The run at {} printed no {}; it printed {}.", level_name(settings),
                                in_quotes(evidence.quantity()), join(printed, ", "))};
  }
  return {};
}

Ruling tolerances_do_not_refine(const OrderEvidence& evidence) {
  const Run* run = first_unrefined_tolerance(evidence.ladder);
  if (run == nullptr) return {};
  const RunSettings& loose = std::prev(run)->settings;
  const RunSettings& tight = run->settings;
  return inconclusive(fmt::format(
      "{} and {} take {} and {} steps, which is no refinement; take tighter tolerances, further apart.",
      loose.setup.scheme, tight.setup.scheme, loose.steps_taken(), tight.steps_taken()));
}

Ruling too_few_differences(const OrderEvidence& evidence) {
  if (evidence.reading.flaw != Flaw::too_few_levels || evidence.follow_up.continuation) return {};
  const bool is_functional = std::ranges::count(evidence.ladder.functionals, evidence.quantity()) > 0;
  const std::size_t levels =
      is_functional ? samples_of(evidence.ladder, evidence.quantity()).size() : evidence.ladder.runs.size();
  return inconclusive(fmt::format("Without {} an order needs four levels, and this ladder has {}.",
                                  is_functional ? "the exact value" : "an exact solution", levels),
                      4 - static_cast<double>(levels));
}

Ruling too_few_digits(const OrderEvidence& evidence) {
  if (evidence.reading.flaw != Flaw::too_few_digits) return {};
  const RunResult& finest = evidence.ladder.runs.back().result;
  const auto is_sampled = [&](const auto& one) {
    return one.first == evidence.quantity() || error_of(one.first) == evidence.quantity();
  };
  if (std::ranges::any_of(finest.sampling_uncertainties, is_sampled))
    return inconclusive(
        "The values differ by no more than their sampling uncertainty or their last digits; run for longer.");
  return inconclusive("The values differ only in their last digits; print more of them.");
}

Ruling values_oscillate(const OrderEvidence& evidence) {
  if (evidence.reading.flaw != Flaw::oscillation) return {};
  return inconclusive(
      "The values oscillate from level to level, so their changes show no order; give the exact value, or "
      "add finer levels.");
}

// %f prints 0.000000 for a small error. One component may be 0 throughout, but not all that is judged.
Ruling printed_as_zero(const OrderEvidence& evidence) {
  constexpr double above_round_off = 1e-9;
  const Ladder& ladder = evidence.ladder;
  const auto& samples = evidence.reading.samples;
  if (!ladder.origin().is_printed || !evidence.trend_is(Verdict::pass) || samples.back().error != 0)
    return {};
  const bool all_vanish = std::ranges::all_of(ladder.expectations, [&](const Expectation& other) {
    return std::ranges::all_of(samples_of(ladder, other.quantity),
                               [](const Sample& level) { return level.error == 0; });
  });
  if (!all_vanish && std::ranges::max(samples, {}, &Sample::error).error <= above_round_off) return {};
  return inconclusive(
      "The error is printed as 0, which may only mean that it has too few digits; print it with an "
      "exponent.");
}

// The quantity's norm, if it is a field's largest error in L2.
std::optional<ErrorNorm> as_largest_in_l2(const OrderEvidence& evidence) {
  auto norm = norm_named(evidence.quantity(), evidence.ladder.fields);
  return norm && norm->in_l2(ErrorNorm::InTime::largest).name() == evidence.quantity() ? norm : std::nullopt;
}

// In L2 a stiff mode only damps a first step's error, so that error is at most what short steps show.
Ruling start_and_later_steps_pass(const OrderEvidence& evidence) {
  const auto& start = evidence.follow_up.start;
  if (!start || start->later_steps != Verdict::pass) return {};
  const auto norm = as_largest_in_l2(evidence);
  if (!norm) return {};
  return Decision{
      .verdict = Verdict::pass,
      .reason = fmt::format(
          "The rates {} do not decide it, so the first steps were judged alone. On shorter steps, down to "
          "{}, they have the rates {}; {} and {} show the order of the later steps.",
          last_rates(evidence.reading.samples), start->last_level, last_rates(start->check.samples),
          norm->in_l2(ErrorNorm::InTime::end).name(), norm->in_l2(ErrorNorm::InTime::square_sum).name()),
      .from_further_runs = true};
}

Ruling start_may_explain_a_fail(const OrderEvidence& evidence) {
  const auto& start = evidence.follow_up.start;
  const auto& longer = evidence.follow_up.continuation;
  const Verdict otherwise = longer ? longer->check.verdict : evidence.reading.trend.verdict;
  if (!start || start->later_steps == Verdict::fail || otherwise != Verdict::fail ||
      evidence.expectation.from_user)
    return {};
  return inconclusive(
      fmt::format("{} But the first steps may dominate this norm, and judged alone on shorter steps, down to "
                  "{}, they have the rates {}; shorten dt to see the order.",
                  evidence.reading.trend.reason, start->last_level, last_rates(start->check.samples)));
}

Ruling further_runs_bear_on_it(const OrderEvidence& evidence) {
  if (!evidence.follow_up.continuation) return {};
  const auto& [longer, last_level, was_to_confirm_a_fail] = *evidence.follow_up.continuation;
  if (was_to_confirm_a_fail && longer.verdict == Verdict::fail)
    return Decision{Verdict::fail, fmt::format("{} Further runs to {} confirm it.",
                                               evidence.reading.trend.reason, last_level)};
  return Decision{.verdict = longer.verdict,
                  .reason = fmt::format("Further runs went on to {}. {}", last_level, longer.reason),
                  .halvings = longer.halvings,
                  .hidden_by_floor = longer.hidden_by_floor,
                  .from_further_runs = was_to_confirm_a_fail || longer.verdict != Verdict::inconclusive};
}

Ruling solver_limits_it(const OrderEvidence& evidence) {
  if (!evidence.follow_up.is_limited_by_solver) return {};
  return inconclusive(evidence.reading.trend.reason);
}

// Added levels sink the differences ever deeper under a floor. That takes nothing from an earlier pass.
Ruling passed_above_floor(const OrderEvidence& evidence) {
  const auto& earlier = evidence.follow_up.earlier_pass;
  if (!earlier || evidence.reading.flaw != Flaw::floor_disturbs_differences) return {};
  return Decision{.verdict = Verdict::pass,
                  .reason = earlier->reason,
                  .from_further_runs = earlier->from_further_runs,
                  .basis = &*earlier};
}

Ruling floor_hides_order(const OrderEvidence& evidence) {
  if (evidence.reading.flaw != Flaw::floor_hides_order) return {};
  return inconclusive(
      fmt::format("The fixed {0}'s error is a floor that hides the order; take a finer {0}{1}.",
                  fixed_one(evidence.ladder),
                  evidence.ladder.runs.size() < 4
                      ? ", or add a fourth level so that differences of successive levels can be judged"
                      : ""));
}

Ruling floor_disturbs_differences(const OrderEvidence& evidence) {
  if (evidence.reading.flaw != Flaw::floor_disturbs_differences) return {};
  return Decision{
      .reason = fmt::format(
          "The fixed {0}'s error is so large that it also disturbs the differences of successive levels; "
          "a finer {0} would show the order.",
          fixed_one(evidence.ladder)),
      .hidden_by_floor = true};
}

Ruling solution_may_be_rough(const OrderEvidence& evidence) {
  const Judgement& trend = evidence.reading.trend;
  if (evidence.ladder.errors != ErrorSource::successive_levels || !evidence.expectation.assumes_smoothness ||
      trend.verdict != Verdict::fail || !trend.fit || !(trend.fit->order > 0))
    return {};
  return inconclusive(trend.reason.substr(0, trend.reason.size() - 1) +
                      ", but the solution may not be smooth enough for the bound; if it is, write smooth = "
                      "true in the problem file.");
}

// A first step by backward Euler errs by dt^2/(1 + dt lambda) in a mode that decays at the rate lambda. That
// is of second order, but its rates lie between 1 and 2 for many levels. Where a few steps set the largest
// error, the mean over time falls faster, by up to half an order in dt.
Ruling start_sets_the_maximum(const OrderEvidence& evidence) {
  constexpr double clear_gap = 0.15;
  const Ladder& ladder = evidence.ladder;
  if (!evidence.trend_is(Verdict::fail) || evidence.expectation.from_user) return {};
  const auto norm = as_largest_in_l2(evidence);
  if (!norm) return {};
  const std::string summed = norm->in_l2(ErrorNorm::InTime::square_sum).name();
  const auto largest = rates_of(evidence.reading.samples);
  const auto mean = rates_of(samples_of(ladder, summed));
  if (ladder.path.dt == 0 || largest.empty() || mean.size() != largest.size()) return {};
  if (!(largest.back() > ladder.path.dt + clear_gap && mean.back() > largest.back() + clear_gap)) return {};
  return inconclusive(
      fmt::format("{} But {} has the rate {:.2f}, so a few steps set this maximum, and a first step by "
                  "backward Euler reaches order 2 just as slowly; shorten dt to see the order.",
                  evidence.reading.trend.reason, summed, mean.back()));
}

// Where the sides of a box are refined in different ratios, the error may follow any one of them.
Ruling rests_on_rounded_cells(const OrderEvidence& evidence) {
  const Ladder& ladder = evidence.ladder;
  if (ladder.path.in_time() || ladder.has_similar_meshes() || evidence.trend_is(Verdict::inconclusive) ||
      evidence.reading.from_differences)
    return {};
  for (std::size_t axis = 0; axis < ladder.sides.size(); ++axis) {
    std::vector<Sample> samples;
    Strings counts;
    for (const auto& [settings, result] : ladder.runs) {
      const double count = cells_on_sides(ladder.sides, settings)[axis];
      counts.push_back(fmt::format("{}", count));
      if (result.values.contains(evidence.quantity()) && (samples.empty() || 1 / count < samples.back().size))
        samples.push_back({1 / count, result.values.at(evidence.quantity())});
    }
    if (!samples.empty() && evidence.trend_is(judge_on(ladder, samples, evidence.expectation).verdict))
      continue;
    return inconclusive(fmt::format(
        "The meshes are not similar, since rounding gives the box's side of {:g} the cells {}, and the "
        "verdict depends on which side measures h; {}.",
        ladder.sides[axis], join(counts, ", "), advice_on_cells(ladder.sides, ladder.runs.front().settings)));
  }
  return {};
}

// Right schemes dip by nearly a whole order, and a first step by backward Euler holds them near 7/4 for long.
bool may_be_a_dip(double rate, double expected) {
  constexpr double deepest_dip = 0.85;
  return rate >= std::max(expected - deepest_dip, expected / 4);
}

Ruling further_run_may_show_a_dip(const OrderEvidence& evidence) {
  constexpr double least_rise = 0.05;
  constexpr double loss_by_start = 0.3;
  const Reading& reading = evidence.reading;
  if (!evidence.follow_up.ends_on_further_run || !evidence.trend_is(Verdict::fail) || !reading.trend.fit ||
      reading.samples.size() < 3)
    return {};
  const auto rates = rates_of(reading.samples);
  if (!may_be_a_dip(rates.back(), evidence.expectation.order)) return {};
  if (rates.back() >= rates.end()[-2] + least_rise)
    return inconclusive(
        reading.trend.reason +
        " But the last rate has risen, so this may be a passing dip; one more level may tell.");
  const bool may_be_the_start = !evidence.expectation.from_user &&
                                rates.back() >= evidence.expectation.order - loss_by_start &&
                                rates.back() >= rates.end()[-2] - least_rise;
  if (!evidence.follow_up.began_inconclusive && !may_be_the_start) return {};
  return inconclusive(
      reading.trend.reason + " But the rates of a correct scheme can dip as far; one more level may tell.",
      1);
}

// Where no whole level could be computed, the diagnosis's shorter step foretells its rate.
Ruling shorter_step_may_show_a_dip(const OrderEvidence& evidence) {
  const Reading& reading = evidence.reading;
  const double next = evidence.ladder.path.dt * std::log2(evidence.follow_up.gain_of_half_step);
  if (!evidence.trend_is(Verdict::fail) || evidence.follow_up.obstacle.empty() || reading.from_differences ||
      !may_be_a_dip(next, evidence.expectation.order))
    return {};
  return inconclusive(fmt::format("{} But a shorter step alone gives the rate {:.2f}, so this may be a dip; "
                                  "one more level would tell.",
                                  reading.trend.reason, next),
                      1);
}

// The sizes and norms of our own runs cannot be misread, and errors that cancel give a peak and then a
// trough.
Ruling further_run_stays_above(const OrderEvidence& evidence) {
  const Reading& reading = evidence.reading;
  if (!evidence.follow_up.ends_on_further_run || evidence.ladder.origin().is_printed ||
      !evidence.trend_is(Verdict::inconclusive) || reading.from_differences || reading.samples.size() < 4)
    return {};
  const auto rates = rates_of(std::span(reading.samples).last(4));
  if (!std::ranges::is_sorted(rates) || !(rates.front() >= evidence.expectation.order)) return {};
  return Decision{Verdict::pass, fmt::format("The rates {} stay above the expected order {:.3g}.",
                                             last_rates(reading.samples), evidence.expectation.order)};
}

// A fail that no further run could test stands, as it does in a table.
Ruling rates_decide(const OrderEvidence& evidence) {
  const Judgement& trend = evidence.reading.trend;
  return Decision{trend.verdict, trim(trend.reason + " " + evidence.follow_up.obstacle), trend.halvings};
}

constexpr OrderRule rules[] = {
    {"Another program's errors fall by the same factor for each unit of `{cells}`, so it may read that "
     "number as a count of halvings.",
     "inconclusive", cells_may_be_halvings},
    {"A run blew up, crashed, or did not converge.", "fail", run_broke_down},
    {"The machine stopped a run, as for lack of memory.", "inconclusive", machine_stopped_a_run},
    {"A program did not print the quantity on every level.", "fail", value_not_printed},
    {"A functional is the last value of a history that has not settled, or is the same on every level.",
     "inconclusive", value_is_in_doubt},
    {"On a ladder in a tolerance, a level takes less than 20% more steps than the one before.",
     "inconclusive", tolerances_do_not_refine},
    {"There is no exact solution or value, and fewer than four levels, further runs included.",
     "inconclusive", too_few_differences},
    {"A functional's values differ only in their last printed digits, or by their sampling uncertainty.",
     "inconclusive", too_few_digits},
    {"A functional's values oscillate from level to level.", "inconclusive", values_oscillate},
    {"The rates pass, but only because an error is printed as 0.", "inconclusive", printed_as_zero},
    {"[The first steps](#a-first-step-by-backward-euler), judged alone, have the order in `u_maxl2`, and the "
     "whole ladder has it in `u_l2` and `u_l2l2`.",
     "pass", start_and_later_steps_pass},
    {"`u_maxl2` or `dudt_l2l2` would fail, but the first steps, judged alone, have the order.",
     "inconclusive", start_may_explain_a_fail},
    {"Further runs have made the ladder longer or finer.", "these rules, on that ladder",
     further_runs_bear_on_it},
    {"The rates do not pass, and a tight solve lowers the finest error by a sixth.", "inconclusive",
     solver_limits_it},
    {"The differences between levels had passed, before added levels made them too small beside the error of "
     "the fixed h or dt.",
     "pass", passed_above_floor},
    {"The error of the fixed h or dt hides the order, and there are too few levels to judge differences.",
     "inconclusive", floor_hides_order},
    {"That error is so large that it also disturbs the differences of successive levels.", "inconclusive",
     floor_disturbs_differences},
    {"The rates fail, but there is no exact solution, and nothing says that the solution is smooth.",
     "inconclusive", solution_may_be_rough},
    {"The rates of `u_maxl2` fail, but a first step by backward Euler explains them.", "inconclusive",
     start_sets_the_maximum},
    {"Rounding has refined the sides of a box in different ratios, and the rates against one side give "
     "another verdict.",
     "inconclusive", rests_on_rounded_cells},
    {"With a further run the rates fail, by less than 0.85 of an order, and they may be a dip: the last has "
     "risen by 0.05, or they are steady within 0.3 of a scheme's own bound, or the ladder was inconclusive "
     "without that run.",
     "inconclusive", further_run_may_show_a_dip},
    {"The rates fail, no further level could be computed, and half the step alone gives a rate within 0.85 "
     "of the order.",
     "inconclusive", shorter_step_may_show_a_dip},
    {"A built-in or plugin scheme's last three rates, with a further run, are at the order or above, and "
     "rise.",
     "pass", further_run_stays_above},
    {"Otherwise.", "that of the rates", rates_decide}};

}  // namespace

std::span<const OrderRule> order_rules() {
  return rules;
}

Decision decide_order(const OrderEvidence& evidence) {
  Ruling ruling;
  for (const OrderRule* rule = rules; !ruling; ++rule) ruling = rule->apply(evidence);
  return *ruling;
}

}  // namespace nsverify
