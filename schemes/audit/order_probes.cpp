#include "schemes/audit/order_probes.hpp"

#include "schemes/audit/mistakes.hpp"
#include "schemes/loop/suitability.hpp"

namespace nsverify {
namespace {

using Row = ProbeResult::Row;

// The scheme's richest element up to a degree, unless the user has chosen one that is not too costly.
std::string element_for(const Subject& subject, int degree, bool is_costly) {
  const auto degree_of = [](const std::string& name) { return find_element(name).velocity_degree; };
  const std::string& chosen = subject.setup.element;
  if (!chosen.empty() && (!is_costly || degree_of(chosen) <= degree)) return chosen;
  return std::ranges::min(subject.scheme.elements(), {}, [&](const std::string& name) {
    return std::pair(degree_of(name) > degree, std::abs(degree_of(name) - degree));
  });
}

// Throws InputError if the scheme refuses the problem, or its element cannot hold the flow.
Trial trial_of(const Subject& subject, Sides sides, Onset onset, int degree, const std::string& label) {
  Trial trial{&subject.scheme, subject.usual_case(label, probe_viscosity)};
  trial.setup.element = element_for(subject, degree, sides == Sides::cube);
  const Element element = find_element(trial.setup.element);
  const auto problem = polynomial_flow(sides, onset, element, subject);
  if (!problem) refuse("{} holds no such flow", element.name);
  trial.problem = *problem;
  trial.cells = element.velocity_degree <= 2 && sides != Sides::cube ? 4 : 2;
  check_suitable(subject.scheme, trial.problem, trial.settings(32));
  size_of_space(trial.problem, element, trial.cells);
  return trial;
}

// Q5Q4 is the first whose pressure holds |u|^2 of a cubic flow. Between walls that takes Q7Q6.
constexpr int usual_degree = 5;
constexpr int degree_between_walls = 7;
constexpr int degree_in_3d = 3;

// On the first boundary that the scheme takes, and on which it declares an order.
Trial main_trial(const Subject& subject, Onset onset, const std::string& label) {
  using enum Sides;
  std::vector choices{through_flow, moving_walls, walls_at_rest, traction, slip, periodic, channel};
  // The viscous term of a linear velocity shows only in a traction.
  if (find_element(element_for(subject, usual_degree, false)).velocity_degree == 1)
    choices.insert(choices.begin(), traction);
  std::string obstacle;
  for (const Sides sides : choices) {
    try {
      const bool has_walls = sides == moving_walls || sides == walls_at_rest;
      Trial trial = trial_of(subject, sides, onset, has_walls ? degree_between_walls : usual_degree, label);
      if (declared_orders(trial).front().order > 0) return trial;
      refuse("the scheme declares no order of the velocity in dt");
    } catch (const InputError& error) {
      if (obstacle.empty()) obstacle = error.what();
    }
  }
  throw InputError(obstacle);
}

Ladder ladder_of(const Trial& trial, const std::string& title) {
  return {.title = title,
          .path = {0, 1},
          .refinement = counted(trial.cells, "cell"),
          .sides = {1, 1},
          .fields = fields_of(further_errors(*trial.scheme, trial.problem))};
}

Row row_of(const std::string& name, const Expansion& expansion, const std::vector<OrderInTime>& orders) {
  Row row{.measurement = {name}, .ladder = ladder_of(expansion.trial(), name)};
  for (const TrialRun& run : expansion.runs()) {
    Run& shown = row.ladder->runs.emplace_back(Run{expansion.trial().settings(run.steps), {run.dofs}});
    for (const auto& [unknown, error] : run.errors) {
      if (unknown != Unknown::predictor) shown.result.values[ErrorNorm{unknown}.name()] = error.l2;
    }
  }
  Strings values;
  Strings reasons;
  for (const auto& [declared, verdict, observed, reason, offence, is_sharp] : orders) {
    const std::string seen = observed ? fmt::format("{:.3g}", *observed) : "exact";
    values.push_back(fmt::format("{} {}{}", declared.name(), seen,
                                 verdict != Verdict::pass ? fmt::format(" for {:g}", declared.order) : ""));
    reasons.push_back(reason);
    if (declared.order == 0) continue;
    row.measurement.verdict = std::max(row.measurement.verdict.value_or(verdict), verdict);
    row.checks.push_back({.kind = "expansion",
                          .quantity = declared.quantity(),
                          .expected = declared.order,
                          .observed = observed,
                          .verdict = verdict,
                          .reason = reason});
  }
  row.measurement.value = join(values, ", ");
  row.measurement.reason = join(reasons, " ");
  return row;
}

Row row_of(const std::string& name, const Examination& examination) {
  return row_of(name, examination.expansion, examination.orders);
}

// A row that has no run to show.
Row bare_row(const std::string& name, const Trial& trial, const std::string& value, Verdict verdict,
             const std::string& reason) {
  Row row{{name, value, verdict, reason}, {}, ladder_of(trial, name)};
  row.ladder->runs.push_back({trial.settings(32)});
  row.checks.push_back({.kind = "expansion", .quantity = "u_l2", .verdict = verdict, .reason = reason});
  return row;
}

Row broken_row(const std::string& name, const Trial& trial, const Breakdown& breakdown) {
  return bare_row(name, trial, "breaks down", Verdict::fail,
                  fmt::format("A run on a polynomial flow {}{}{}.", breakdown.what(),
                              breakdown.detail().empty() ? "" : ": ", breakdown.detail()));
}

void add_terms_in_h(ProbeResult& result, const Expansion& without) {
  const auto orders = examine_terms_in_h(without);
  if (orders.empty()) return;
  Row& row = result.rows.emplace_back(row_of("terms with h", without, orders));
  Strings terms;
  for (const OrderInTime& order : orders) {
    terms.push_back(fmt::format("{} {}", order.declared.name(), to_string(order.declared.bound)));
    if (order.verdict == Verdict::fail && result.mistakes.empty())
      result.mistakes.push_back({.sentence = order.reason});
  }
  row.measurement.value = join(terms, ", ");
}

// The rates after a general start may scatter, as where it excites sound waves. That is no evidence against a
// scheme that has its order after the smooth start.
void forgive_scatter(Examination& general, const Examination& smooth) {
  for (std::size_t i = 0; i < general.orders.size(); ++i) {
    OrderInTime& order = general.orders[i];
    if (order.verdict != Verdict::inconclusive || smooth.orders[i].verdict != Verdict::pass) continue;
    order.verdict = Verdict::pass;
    order.reason = fmt::format(
        "After this start the {}'s error does not follow a power series in dt, and its rates scatter. It has "
        "no part of a lower order that stands out from that scatter.",
        order.declared.name());
  }
}

// A splitting's start sets off oscillations, under which a small mistake of its first step could hide.
// Returns whether there is one.
bool add_wrong_first_step(ProbeResult& result, const Trial& one_step) {
  const OrderInTime order = examine(one_step, true).orders.front();
  if (!order.offence) return false;
  result.rows.push_back(bare_row("order of the first step", one_step,
                                 fmt::format("velocity {} for {:g}", *order.offence, order.declared.order),
                                 Verdict::fail, order.reason));
  return true;
}

void examine_both_onsets(ProbeResult& result, const Trial& smooth_trial, Trial general_trial) {
  const Examination smooth = examine(smooth_trial, true);
  result.rows.push_back(row_of(std::string(name_of(Probe::terms)), smooth));
  general_trial.h_factor = smooth_trial.h_factor;
  bool has_failed = smooth.verdict() == Verdict::fail;
  if (!has_failed) {
    Examination general = examine(general_trial, true);
    forgive_scatter(general, smooth);
    result.rows.push_back(row_of("order after a general start", general));
    has_failed = general.verdict() == Verdict::fail;
    if (!has_failed && !general.orders.front().is_sharp && can_isolate_first_step(general_trial)) {
      general_trial.takes_one_step = true;
      has_failed = add_wrong_first_step(result, general_trial);
    }
  }
  if (has_failed) {
    const auto inconsistency = inconsistent_time_derivative(smooth_trial);
    result.mistakes = inconsistency ? std::vector{*inconsistency} : name_mistakes(smooth, general_trial);
  } else if (smooth_trial.h_factor != 1) {
    add_terms_in_h(result, smooth.expansion);
  }
  if (!has_failed && !smooth.orders.front().is_sharp)
    result.caveat = "A small mistake could hide here. " + smooth.orders.front().reason;
}

// An error in space may remain, but it does not change with the step.
bool keeps_steady_flows(const Subject& subject, double h_factor) {
  constexpr double round_off = 1e-10;
  Trial trial = main_trial(subject, Onset::none, "polynomial (steady)");
  trial.h_factor = h_factor;
  const double coarse = run_trial(trial, 16).errors.at(Unknown::velocity).l2;
  return coarse < round_off ||
         std::abs(run_trial(trial, 32).errors.at(Unknown::velocity).l2 - coarse) < 0.05 * coarse;
}

struct Variation {
  Property property;
  std::optional<Sides> sides{};  // the main trial's, if empty
  Spacing spacing = Spacing::equal;
};

Variation variation_of(Probe probe) {
  using enum Property;
  static const std::map<Probe, Variation> all{
      {Probe::own_steps, {order_on_uneven_steps, {}, Spacing::usual}},
      {Probe::through_flow, {order_with_any_boundary, Sides::through_flow}},
      {Probe::traction, {order_with_any_boundary, Sides::traction}},
      {Probe::moving_walls, {order_with_any_boundary, Sides::moving_walls}},
      {Probe::walls_at_rest, {order_with_any_boundary, Sides::walls_at_rest}},
      {Probe::slip_wall, {order_with_any_boundary, Sides::slip}},
      {Probe::periodic, {order_with_any_boundary, Sides::periodic}},
      {Probe::in_3d, {order_in_3d, Sides::cube}},
      {Probe::alternating_steps, {order_on_uneven_steps, {}, Spacing::alternating}},
      {Probe::random_steps, {order_on_uneven_steps, {}, Spacing::random}},
      {Probe::short_last_step, {order_on_uneven_steps, {}, Spacing::short_last}}};
  return all.at(probe);
}

bool lists_own_steps(const Scheme& scheme) {
  constexpr int steps = 32;
  return !scheme.chooses_steps() &&
         scheme.times(probe_end_time, steps) != equal_steps(0, probe_end_time, steps);
}

}  // namespace

ProbeResult probe_terms(const Subject& subject) {
  const std::string name(name_of(Probe::terms));
  Trial smooth{&subject.scheme, subject.usual_case("polynomial", probe_viscosity)};
  ProbeResult result;
  try {
    smooth = without_terms_in_h(main_trial(subject, Onset::smooth, "polynomial"));
    examine_both_onsets(result, smooth, main_trial(subject, Onset::general, "polynomial (general start)"));
    result.keeps_steady_flows = result.mistakes.empty() && keeps_steady_flows(subject, smooth.h_factor);
    if (std::ranges::all_of(momentum_terms(*smooth.problem.solution, {}).convection, &Formula::is_zero))
      result.caveat =
          "The convection was not tested, since this element represents no flow with convection that the "
          "scheme accepts.";
  } catch (const InputError& error) {
    result.rows = {bare_row(name, smooth, "not run", Verdict::inconclusive,
                            fmt::format("The terms were not tested: {}.", error.what()))};
  } catch (const Breakdown& breakdown) {
    result.rows.push_back(
        broken_row(result.rows.empty() ? name : "order after a general start", smooth, breakdown));
    result.mistakes = {inconsistent_time_derivative(smooth).value_or(
        Mistake{.sentence = result.rows.back().measurement.reason})};
  }
  for (Row& row : result.rows) row.measurement.is_judged = true;
  return result;
}

ProbeResult probe_order(const Subject& subject, Probe probe) {
  if (probe == Probe::own_steps && !lists_own_steps(subject.scheme)) return {};
  const std::string name(name_of(probe));
  const std::string label = fmt::format("polynomial ({})", name.substr(name.find(' ') + 1));
  const auto [property, sides, spacing] = variation_of(probe);
  Trial trial;
  Row row;
  try {
    trial = sides ? trial_of(subject, *sides, Onset::smooth,
                             sides == Sides::cube ? degree_in_3d : usual_degree, label)
                  : main_trial(subject, Onset::smooth, label);
    trial.spacing = spacing;
    trial = without_terms_in_h(trial);
    row = row_of(name, examine(trial, false));
    if (row.measurement.verdict == Verdict::inconclusive && subject.scheme.claims().contains(property))
      row = row_of(name, examine(trial, true));
  } catch (const InputError& error) {
    row = not_run(name, error.what());
  } catch (const SchemeMistake& mistake) {
    row = bare_row(name, trial, "breaks down", Verdict::fail,
                   fmt::format("The scheme has a mistake here: {}.", mistake.what()));
  } catch (const Breakdown& breakdown) {
    row = broken_row(name, trial, breakdown);
  }
  row.property = property;
  row.measurement.is_judged = probe == Probe::own_steps;
  return {{row}};
}

}  // namespace nsverify
