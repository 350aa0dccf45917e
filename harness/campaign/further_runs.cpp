#include "harness/campaign/further_runs.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "harness/campaign/compute_ladders.hpp"
#include "harness/campaign/more_levels.hpp"
#include "harness/judging/order_check.hpp"
#include "harness/planning/extra_runs.hpp"
#include "harness/support/stopwatch.hpp"

namespace nsverify {
namespace {

// The allowance: twice the steps on the two finest meshes take up to 2.5 times a ladder's work.
constexpr double times_the_ladder = 2.5;
constexpr double work_of_a_few_seconds = 6e7;
constexpr double seconds_for_any_program = 30;
// Where two meshes agree this well, the finer one's own error is a few percent of the whole.
constexpr double agreement_of_meshes = 0.15;

// Whether runs of so much work each may be computed, after the finest run so far.
using Allowance = std::function<bool(const std::vector<double>& work, const Run& finest)>;

// Goes on along a ladder's path for as long as some checks are unsettled and the work allows.
class Extension {
 public:
  Extension(Inquiries inquiries, Ladder planned, Ladder& ladder, const Runner& runner, Allowance allowance)
      : open_(std::move(inquiries)),
        planned_(std::move(planned)),
        longer_(ladder),
        ladder_(ladder),
        runner_(runner),
        allowance_(std::move(allowance)) {}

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
    append_level(planned_);
    planned_.runs.back().settings = tightly_solved(planned_.runs.back().settings);
    std::vector<Run> needed{planned_.runs.back()};
    if (!planned_.references.empty()) needed.push_back(planned_.references.back());
    if (!afford(needed)) return false;
    const bool has_finished = compute_planned();
    record(longer_.runs.back());
    for (OrderInquiry* inquiry : Inquiries(open_))
      judge_again(*inquiry, longer_, longer_.runs.back().settings);
    return has_finished;
  }

  // The same ladder in time on finer meshes, for the orders that the mesh's error hides.
  void refine_mesh() {
    std::erase_if(open_, [](const OrderInquiry* inquiry) { return !inquiry->check.hidden_by_floor; });
    while (!open_.empty() && planned_.path.in_time()) {
      for (auto& run : planned_.runs) {
        run.settings = tightly_solved(run.settings);
        run.settings.cells *= 2;
      }
      if (!afford(planned_.runs) || !compute_planned()) return;
      for (const auto& run : longer_.runs) record(run);
      for (OrderInquiry* inquiry : Inquiries(open_))
        judge_again(*inquiry, longer_, longer_.runs.back().settings);
    }
  }

 private:
  static bool agree(const Run& fine, const Run& coarse, const std::string& quantity) {
    if (!fine.result.values.contains(quantity) || !coarse.result.values.contains(quantity)) return false;
    const double error = fine.result.values.at(quantity);
    return std::abs(coarse.result.values.at(quantity) - error) <= agreement_of_meshes * error;
  }

  // Whether all of its runs finished.
  bool compute_planned() {
    std::vector computed{planned_};
    compute_ladders(computed, runner_);
    longer_ = std::move(computed[0]);
    return longer_.all_finished();
  }

  bool afford(const std::vector<Run>& runs) const {
    std::vector<double> work;
    for (const auto& run : runs) {
      if (!can_run(planned_, run.settings, runner_.source())) return false;
      work.push_back(runner_.source().cost(run.settings).work);
    }
    return allowance_(work, longer_.runs.back());
  }

  void record(const Run& run) {
    if (std::ranges::count(ladder_.further_runs, run.settings, &Run::settings) > 0) return;
    ladder_.further_runs.push_back({run.settings, run.result.summary()});
  }

  // Whether that settles it.
  bool judge_again(OrderInquiry& inquiry, const Ladder& ladder, const RunSettings& last) {
    // Another program may refuse a size, or print too few digits for its error. That is no evidence.
    const Values& finest = ladder.runs.back().result.values;
    const std::string& quantity = inquiry.check.quantity;
    if (ladder.origin().is_printed && (!finest.contains(quantity) || finest.at(quantity) == 0)) return false;
    const Check longer = check_order(ladder, inquiry.expectation, {.ends_on_further_run = true});
    const bool is_settled = longer.verdict != Verdict::inconclusive;
    const bool was_a_fail = inquiry.check.verdict == Verdict::fail;
    if (is_settled || was_a_fail) inquiry.follow_up.continuation = {longer, level_name(last), was_a_fail};
    if (is_settled) std::erase(open_, &inquiry);
    return is_settled;
  }

  Inquiries open_;
  Ladder planned_;
  Ladder longer_;  // `planned_` with its results
  Ladder& ladder_;
  const Runner& runner_;
  Allowance allowance_;
};

// The estimates of work are for linear schemes, whose step costs about as much as two nonlinear iterations.
Allowance allowance_of_work(const Ladder& ladder, const RunSource& source) {
  double work = 0;
  for (const auto* runs : {&ladder.runs, &ladder.references}) {
    for (const auto& run : *runs) work += source.cost(run.settings).work;
  }
  const Values& finest = ladder.runs.back().result.values;
  const double iterations = finest.contains("nonlinear_iterations") ? finest.at("nonlinear_iterations") : 0;
  double left =
      std::max(times_the_ladder * work, work_of_a_few_seconds / std::max(1.0, std::ceil(iterations / 2)));
  return [left](const std::vector<double>& needed, const Run& /*finest*/) mutable {
    const double sum = std::reduce(needed.begin(), needed.end());
    if (sum > left) return false;
    left -= sum;
    return true;
  };
}

// Nothing is known of another program's work but the times of its levels, and how they grew.
Allowance allowance_of_a_program(const Ladder& ladder, const RunSource& source) {
  double seconds = 0;
  for (const auto& run : ladder.runs) seconds += seconds_of(run);
  const Run& before = ladder.runs.end()[-2];
  const double growth =
      std::log(seconds_of(ladder.runs.back()) / seconds_of(before)) /
      std::log(source.cost(ladder.runs.back().settings).work / source.cost(before.settings).work);
  return [&source, power = growth > 1 ? growth : 1,
          left = std::max(times_the_ladder * seconds, seconds_for_any_program)](
             const std::vector<double>& needed, const Run& finest) mutable {
    double sum = 0;
    for (const double work : needed)
      sum += seconds_of(finest) * std::pow(work / source.cost(finest.settings).work, power);
    if (sum > left) return false;
    left -= sum;
    return true;
  };
}

Allowance allowance_of_time(double seconds, const Runner& runner) {
  return [seconds, &runner, clock = Stopwatch()](const std::vector<double>& needed, const Run& finest) {
    if (!finest.result.values.contains("seconds")) return false;
    const double work =
        std::max(std::ranges::max(needed), std::reduce(needed.begin(), needed.end()) / runner.jobs());
    const double pace = finest.result.values.at("seconds") / runner.source().cost(finest.settings).work;
    return clock.seconds() + work * pace <= seconds;
  };
}

}  // namespace

void confirm_fails(const Inquiries& fails, const Ladder& planned, Ladder& ladder, const Runner& runner) {
  if (fails.empty()) return;
  Extension extension(
      fails, planned, ladder, runner,
      (ladder.origin().has_known_cost ? allowance_of_work : allowance_of_a_program)(ladder, runner.source()));
  do {
    extension.add_steps();
  } while (extension.add_level());

  const auto broken =
      std::ranges::find_if(ladder.further_runs, [](const Run& run) { return !run.result.finished(); });
  for (OrderInquiry* inquiry : fails) {
    inquiry->follow_up.obstacle = broken == ladder.further_runs.end()
                                      ? "a level that would confirm them costs more than the ladder did."
                                      : "they could not be confirmed. " + breakdown_sentence(*broken);
    inquiry->judge();
  }
}

void refine_what_limits(const Inquiries& open, const Ladder& planned, Ladder& ladder, const Runner& runner,
                        double seconds) {
  if (open.empty()) return;
  // Part of the time is kept for whole levels, unless those are no help.
  const bool needs_no_level =
      std::ranges::all_of(open, [](const OrderInquiry* inquiry) { return inquiry->check.hidden_by_floor; });
  Extension extension(open, planned, ladder, runner,
                      allowance_of_time(needs_no_level ? seconds : seconds / 2, runner));
  extension.add_steps();
  extension.refine_mesh();
  for (OrderInquiry* inquiry : open) {
    inquiry->judge();
    if (inquiry->check.hidden_by_floor && ladder.path.in_time())
      inquiry->check.outlook = "No mesh that fits in the time and is stable has done so.";
  }
}

}  // namespace nsverify
