#include "harness/campaign/first_steps.hpp"

#include "harness/campaign/compute_ladders.hpp"
#include "harness/judging/order_check.hpp"
#include "harness/planning/extra_runs.hpp"
#include "harness/planning/frame_times.hpp"

namespace nsverify {
namespace {

using InTime = ErrorNorm::InTime;

// Whether the check is on an error in L2 with that norm in time.
bool is_in(InTime in_time, const OrderInquiry& inquiry) {
  const auto norm = norm_named(inquiry.check.quantity, inquiry.ladder.fields);
  return norm && norm->in_space == ErrorNorm::InSpace::l2 && norm->in_time == in_time;
}

// The norms in which an error of the first steps is no larger on long steps than short ones foretell.
bool is_set_by_first_steps(const OrderInquiry* inquiry) {
  return is_in(InTime::largest, *inquiry) || is_in(InTime::quotient, *inquiry);
}

Expectation in_time_alone(Expectation expectation, const Path& path) {
  expectation.order =
      expectation.from_user ? expectation.order / path.dt : expected_order(expectation.bound, {0, 1});
  return expectation;
}

// A ladder in time that ends within the finest level's first step.
Ladder first_steps_of(const Ladder& planned, double share_of_step, const RunSource& source) {
  RunSettings level = tightly_solved(bare(planned.runs.back().settings));
  level.end_time = share_of_step * level.dt();
  level = source.on_richer_element(level).value_or(level);
  Ladder start{
      .path = {0, 1}, .tolerance = planned.tolerance, .sides = planned.sides, .fields = planned.fields};
  for (const int steps : {4, 8, 16, 32}) {
    level.steps = steps;
    level.frame_times = frame_times(start.runs.empty() ? level : start.runs.front().settings, level);
    start.runs.push_back({level});
  }
  return start;
}

// With its further runs, if it is judged at that order anyway.
Verdict at_order_of(const OrderInquiry& inquiry, InTime in_time, const std::vector<OrderInquiry>& all) {
  const std::string quantity =
      norm_named(inquiry.check.quantity, inquiry.ladder.fields).value().in_l2(in_time).name();
  const auto judged = std::ranges::find_if(all, [&](const OrderInquiry& other) {
    return &other.ladder == &inquiry.ladder && other.check.quantity == quantity &&
           other.check.expected == inquiry.check.expected;
  });
  if (judged != all.end()) return judged->check.verdict;
  Expectation expectation = inquiry.expectation;
  expectation.quantity = quantity;
  return check_order(inquiry.ladder, expectation).verdict;
}

}  // namespace

Inquiries examine_first_steps(Inquiries doubts, const Ladder& planned, const Runner& runner,
                              Allowance& allowance) {
  if (planned.origin().is_printed || planned.errors != ErrorSource::exact_solution || planned.path.dt == 0 ||
      planned.chooses_steps || planned.stops_when_steady)
    return doubts;
  for (const double share_of_step : {1.0, 1.0 / 16}) {
    Inquiries open = doubts;
    std::erase_if(
        open, [](const OrderInquiry* one) { return !is_set_by_first_steps(one) || one->follow_up.start; });
    if (open.empty()) break;
    Ladder& ladder = open.front()->ladder;
    std::vector starts{first_steps_of(planned, share_of_step, runner.source())};
    Ladder& start = starts.front();
    for (const OrderInquiry* inquiry : open)
      start.expectations.push_back(in_time_alone(inquiry->expectation, planned.path));
    if (!is_feasible(start.runs.back().settings, runner.source()) ||
        !allowance.grants_probes(ladder, start.runs))
      break;
    compute_as_allowed(starts, runner, [&](const Ladder& /*start*/, const Run& run) {
      return allowance.grants_probes(ladder, {run});
    });
    for (const Run& run : start.runs) record_further_run(ladder, run);
    for (std::size_t i = 0; i < open.size(); ++i) {
      const Check check = check_order(start, start.expectations[i]);
      if (check.verdict == Verdict::pass && check.fit)
        open[i]->follow_up.start = {check, further_level_name(ladder, start.runs.back().settings)};
    }
  }
  std::erase_if(doubts,
                [](const OrderInquiry* one) { return one->follow_up.start && is_in(InTime::largest, *one); });
  return doubts;
}

void weigh_later_steps(std::vector<OrderInquiry>& inquiries) {
  for (OrderInquiry& inquiry : inquiries) {
    if (!inquiry.follow_up.start) continue;
    inquiry.follow_up.start->later_steps = std::max(at_order_of(inquiry, InTime::end, inquiries),
                                                    at_order_of(inquiry, InTime::square_sum, inquiries));
    inquiry.judge();
  }
}

}  // namespace nsverify
