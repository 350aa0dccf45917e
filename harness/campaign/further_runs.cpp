#include "harness/campaign/further_runs.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "harness/campaign/compute_ladders.hpp"
#include "harness/campaign/more_levels.hpp"
#include "harness/judging/floor_removal.hpp"
#include "harness/judging/order_check.hpp"
#include "harness/model/step_tolerance.hpp"
#include "harness/planning/extra_runs.hpp"
#include "harness/support/stopwatch.hpp"

namespace nsverify {
namespace {

// Where two meshes agree this well, the finer one's own error is a few percent of the whole.
constexpr double agreement_of_meshes = 0.15;

// Whether the runs may be computed, after the finest run so far.
using Grant = std::function<bool(const std::vector<Run>& runs, const Run& finest)>;

// Goes on along a ladder's path for as long as some checks are unsettled and the work allows.
class LadderExtension {
 public:
  LadderExtension(Inquiries inquiries, Ladder planned, Ladder& ladder, const Runner& runner,
                  Allowance& allowance, Grant grant)
      : open_(std::move(inquiries)),
        planned_(std::move(planned)),
        longer_(ladder),
        ladder_(ladder),
        runner_(runner),
        allowance_(allowance),
        grant_(std::move(grant)) {}

  // A level's error hardly depends on its mesh where time limits it. Then its steps on the finest mesh so
  // far stand in for it, at a fraction of the work.
  void add_steps() {
    if (planned_.errors != ErrorSource::exact_solution || planned_.path.holds_one_fixed()) return;
    const int cells = longer_.runs.back().settings.cells;
    Ladder ahead = longer_;
    Inquiries limited_by_time = open_;
    std::erase_if(limited_by_time, [&](const OrderInquiry* inquiry) {
      return std::ranges::count(ahead.functionals, inquiry->check.quantity) > 0;
    });
    while (!limited_by_time.empty() && ahead.added_levels++ < max_added_levels) {
      Run level{tightly_solved(bare(next_level(ahead, ahead.runs)))};
      level.settings.extras = longer_.runs.back().settings.extras;
      Run fine = level;
      Run coarse = level;
      fine.settings.cells = cells;
      coarse.settings.cells = coarser_cells(longer_);
      if (!afford({fine, coarse})) return;
      runner_.compute({&fine, &coarse});
      record(coarse);
      record(fine);
      level.result = fine.result;
      ahead.runs.push_back(level);
      std::erase_if(limited_by_time, [&](OrderInquiry* inquiry) {
        return !agree(fine, coarse, inquiry->check.quantity) || judge_again(*inquiry, ahead, fine.settings);
      });
    }
  }

  // Whether one was needed and could be added.
  bool add_level() {
    if (open_.empty() || planned_.added_levels >= max_added_levels) return false;
    // Another program may take only sizes like those that it was given.
    const bool may_be_close = planned_.origin().has_known_cost && !planned_.path.in_time() &&
                              planned_.runs.back().settings.mesh_size == 0;
    if (!plan_level(false) && !(may_be_close && plan_level(true))) return false;
    const bool has_finished = compute_planned();
    record(longer_.runs.back());
    for (OrderInquiry* inquiry : Inquiries(open_))
      judge_again(*inquiry, longer_, longer_.runs.back().settings);
    return has_finished;
  }

  // The same ladder in time on an element of high degree, where the mesh's error has hidden an order. Further
  // levels then go on from that.
  void enrich_element() {
    const auto is_under_floor = [](const OrderInquiry* inquiry) {
      return inquiry->check.verdict == Verdict::inconclusive &&
             has_floor(inquiry->ladder, inquiry->check.quantity);
    };
    if (!planned_.path.in_time() || planned_.errors != ErrorSource::exact_solution ||
        planned_.has_discrete_solution || std::ranges::none_of(open_, is_under_floor))
      return;
    Ladder richer = planned_;
    for (auto& run : richer.runs) {
      const auto settings = runner_.source().on_richer_element(tightly_solved(run.settings));
      if (!settings) return;
      run.settings = *settings;
    }
    if (!afford(richer.runs)) return;
    const Ladder computed = computed_from(richer);
    // Explicit convection may be unstable on that element, which says nothing of the ladder.
    const auto is_no_worse = [](const Run& rich, const Run& own) {
      return rich.result.finished() && rich.result.values.at("u_l2") < 2 * own.result.values.at("u_l2");
    };
    if (!std::ranges::equal(computed.runs, longer_.runs, is_no_worse)) return;
    planned_ = std::move(richer);
    longer_ = computed;
    judge_on_all_runs();
  }

  // Repeats a ladder in time on finer meshes, for the orders that the mesh's error hides.
  void refine_mesh() {
    std::erase_if(open_, [](const OrderInquiry* inquiry) { return !inquiry->check.hidden_by_floor; });
    while (!open_.empty() && planned_.path.in_time()) {
      for (auto& run : planned_.runs) {
        run.settings = tightly_solved(run.settings);
        run.settings.cells *= 2;
      }
      if (!afford(planned_.runs) || !compute_planned()) return;
      judge_on_all_runs();
    }
  }

 private:
  static bool agree(const Run& fine, const Run& coarse, const std::string& quantity) {
    if (!fine.result.values.contains(quantity) || !coarse.result.values.contains(quantity)) return false;
    const double error = fine.result.values.at(quantity);
    return std::abs(coarse.result.values.at(quantity) - error) <= agreement_of_meshes * error;
  }

  // Whether the next level can be afforded, and has joined `planned_`.
  bool plan_level(bool is_close) {
    Ladder next = planned_;
    append_level(next, is_close);
    next.runs.back().settings = tightly_solved(next.runs.back().settings);
    std::vector<Run> needed{next.runs.back()};
    if (!next.references.empty()) needed.push_back(next.references.back());
    if (!afford(needed)) return false;
    planned_ = std::move(next);
    return true;
  }

  Ladder computed_from(const Ladder& planned) {
    std::vector computed{planned};
    compute_as_allowed(computed, runner_, [&](const Ladder& /*longer*/, const Run& run) {
      return allowance_.grants_probes(ladder_, {run});
    });
    return std::move(computed[0]);
  }

  // Whether all of its runs finished.
  bool compute_planned() {
    longer_ = computed_from(planned_);
    return longer_.all_finished();
  }

  // These runs repeat the ladder's steps. A dip shows in them again, so only a finer level can confirm a
  // fail.
  void judge_on_all_runs() {
    for (const auto& run : longer_.runs) record(run);
    for (OrderInquiry* inquiry : Inquiries(open_)) {
      const bool fails_again = inquiry->check.verdict == Verdict::fail &&
                               check_order(longer_, inquiry->expectation).verdict == Verdict::fail;
      if (!fails_again) judge_again(*inquiry, longer_, longer_.runs.back().settings);
    }
  }

  bool afford(const std::vector<Run>& runs) const {
    const auto is_possible = [&](const Run& run) {
      return can_run(planned_, run.settings, runner_.source());
    };
    return std::ranges::all_of(runs, is_possible) && grant_(runs, longer_.runs.back());
  }

  void record(const Run& run) { record_further_run(ladder_, run); }

  // Whether that settles it.
  bool judge_again(OrderInquiry& inquiry, const Ladder& ladder, const RunSettings& last) {
    // Another program may refuse a size, or print too few digits for its error. That is no evidence.
    const std::string& quantity = inquiry.check.quantity;
    const Values& finest = ladder.runs.end()[ladder.estimates(quantity) ? -2 : -1].result.values;
    if (ladder.origin().is_printed && (!finest.contains(quantity) || finest.at(quantity) == 0)) return false;
    if (std::ranges::any_of(ladder.runs,
                            [](const Run& run) { return run.result.cause == BreakdownCause::machine; }))
      return false;
    Check longer = check_order(
        ladder, inquiry.expectation,
        {.ends_on_further_run = true, .began_inconclusive = inquiry.check.verdict == Verdict::inconclusive});
    // The halvings count from the table's finest level.
    if (longer.halvings > 0)
      longer.halvings += std::log2(ladder_.size_of(ladder_.runs.back()) / ladder.size_of(ladder.runs.back()));
    const bool is_settled = longer.verdict != Verdict::inconclusive;
    inquiry.follow_up.continuation = {longer, further_level_name(ladder_, last),
                                      inquiry.check.verdict == Verdict::fail};
    if (is_settled) std::erase(open_, &inquiry);
    return is_settled;
  }

  Inquiries open_;
  Ladder planned_;
  Ladder longer_;  // `planned_` with its results
  Ladder& ladder_;
  const Runner& runner_;
  Allowance& allowance_;
  Grant grant_;
};

// Estimates the runs' time from the pace of the finest run so far.
double seconds_at_pace_of(const std::vector<Run>& runs, const Run& finest, const Runner& runner) {
  if (!finest.result.values.contains("seconds")) return HUGE_VAL;
  double longest = 0;
  double total = 0;
  for (const Run& run : runs) {
    const double work = runner.source().cost(run.settings).work;
    longest = std::max(longest, work);
    total += work;
  }
  return std::max(longest, total / runner.jobs()) * seconds_of(finest) /
         runner.source().cost(finest.settings).work;
}

}  // namespace

void record_further_run(Ladder& ladder, const Run& run) {
  if (std::ranges::count(ladder.further_runs, run.settings, &Run::settings) == 0)
    ladder.further_runs.push_back({run.settings, run.result.summary()});
}

std::string further_level_name(const Ladder& ladder, const RunSettings& level) {
  const std::string& element = level.setup.element;
  return (element == ladder.setup().element || ladder.origin().is_printed ? "" : element + " on ") +
         level_name(ladder, level);
}

void settle_doubts(const Inquiries& doubts, const Ladder& planned, const Runner& runner,
                   Allowance& allowance) {
  if (doubts.empty()) return;
  Ladder& ladder = doubts.front()->ladder;
  LadderExtension extension(doubts, planned, ladder, runner, allowance,
                            [&](const std::vector<Run>& runs, const Run& /*finest*/) {
                              return allowance.grants_levels(ladder, runs);
                            });
  extension.enrich_element();
  do {
    extension.add_steps();
  } while (extension.add_level());

  const auto broken =
      std::ranges::find_if(ladder.further_runs, [](const Run& run) { return !run.result.finished(); });
  const std::string obstacle =
      broken != ladder.further_runs.end()
          ? "Further runs could not confirm it. " + breakdown_sentence(*broken)
      : allowance.factor() == 0 ? ""
                                : "A level that would confirm it takes more work than --further-runs allows.";
  for (OrderInquiry* inquiry : doubts) {
    if (inquiry->check.verdict == Verdict::fail) inquiry->follow_up.obstacle = obstacle;
    inquiry->judge();
  }
}

void refine_what_limits(const Inquiries& open, const Ladder& planned, const Runner& runner,
                        Allowance& allowance, double seconds) {
  if (open.empty()) return;
  Ladder& ladder = open.front()->ladder;
  // Part of the time is kept for whole levels, unless those are no help.
  const bool needs_no_level =
      std::ranges::all_of(open, [](const OrderInquiry* inquiry) { return inquiry->check.hidden_by_floor; });
  const Stopwatch clock;
  LadderExtension extension(open, planned, ladder, runner, allowance,
                            [&](const std::vector<Run>& runs, const Run& finest) {
                              return clock.seconds() + seconds_at_pace_of(runs, finest, runner) <=
                                         (needs_no_level ? seconds : seconds / 2) &&
                                     allowance.grants_probes(ladder, runs);
                            });
  extension.add_steps();
  extension.refine_mesh();
  for (OrderInquiry* inquiry : open) {
    inquiry->judge();
    if (inquiry->check.hidden_by_floor && ladder.path.in_time())
      inquiry->check.outlook = "No finer mesh that is stable and fits in the time has shown the order.";
  }
}

}  // namespace nsverify
