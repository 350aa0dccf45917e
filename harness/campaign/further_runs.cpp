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

bool is_far_below(double rate, double expected) {
  constexpr double shortfall = 0.85;
  return rate < std::max(expected - shortfall, expected / 4);
}

bool has_risen(const std::vector<double>& rates) {
  constexpr double rise = 0.05;
  return rates.back() >= rates.end()[-2] + rise;
}

// Nearly a whole order is missing on both of the last pairs, and they do not rise. Right schemes dip as
// deep, but for one pair, or on their way up.
bool is_blatant(const Check& check) {
  const auto rates = rates_of(std::span(check.samples).last(3));
  return is_far_below(std::ranges::max(rates), check.expected) && !has_risen(rates);
}

// A level whose rate turns upwards from a shallow dip confirms nothing.
void doubt_if_recovering(Check& check) {
  if (check.verdict != Verdict::fail || !check.fit || check.samples.size() < 3) return;
  const auto rates = rates_of(check.samples);
  if (!has_risen(rates) || is_far_below(rates.back(), check.expected)) return;
  check.verdict = Verdict::inconclusive;
  check.reason += " But the last has risen, as a right scheme's does after a dip.";
}

// Whether runs of so much work each may be computed, after the finest run so far.
using Allowance = std::function<bool(const std::vector<double>& work, const Run& finest)>;

// Goes on along a ladder's path for as long as some checks are unsettled and the work allows.
class Pursuit {
 public:
  Pursuit(std::vector<Check*> checks, Ladder planned, Ladder& ladder, const Runner& runner,
          Allowance allowance)
      : open_(std::move(checks)),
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
    std::vector<Check*> limited_by_time = open_;
    std::erase_if(limited_by_time, [&](const Check* check) {
      return std::ranges::count(ahead.functionals, check->quantity) > 0;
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
      std::erase_if(limited_by_time, [&](Check* check) {
        return !agree(fine, coarse, check->quantity) || judge_again(*check, ahead, fine.settings);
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
    for (Check* check : std::vector(open_)) judge_again(*check, longer_, longer_.runs.back().settings);
    return has_finished;
  }

  // The same ladder in time on finer meshes, for the orders that the mesh's error hides.
  void refine_mesh() {
    std::erase_if(open_, [](const Check* check) { return !check->hidden_by_floor; });
    while (!open_.empty() && planned_.path.in_time()) {
      for (auto& run : planned_.runs) {
        run.settings = tightly_solved(run.settings);
        run.settings.cells *= 2;
      }
      if (!afford(planned_.runs) || !compute_planned()) return;
      for (const auto& run : longer_.runs) record(run);
      for (Check* check : std::vector(open_)) judge_again(*check, longer_, longer_.runs.back().settings);
    }
  }

  // The latest judgement of a check, with the run that it ends on; empty if no further run bore on it.
  std::optional<std::pair<Check, std::string>> finding(const Check& check) const {
    const auto found = findings_.find(check.quantity);
    return found == findings_.end() ? std::nullopt : std::optional(found->second);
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
  bool judge_again(Check& check, const Ladder& ladder, const RunSettings& last) {
    // Another program may refuse a size, or print too few digits for its error. That is no evidence.
    const Values& finest = ladder.runs.back().result.values;
    if (ladder.origin().is_printed && (!finest.contains(check.quantity) || finest.at(check.quantity) == 0))
      return false;
    Check again =
        check_order(ladder, *std::ranges::find(ladder_.expectations, check.quantity, &Expectation::quantity));
    doubt_if_recovering(again);
    findings_[check.quantity] = {again, level_name(last)};
    const bool is_settled = again.verdict != Verdict::inconclusive;
    if (is_settled) std::erase(open_, &check);
    return is_settled;
  }

  std::vector<Check*> open_;
  Ladder planned_;
  Ladder longer_;  // `planned_` with its results
  Ladder& ladder_;
  const Runner& runner_;
  Allowance allowance_;
  std::map<std::string, std::pair<Check, std::string>> findings_;  // by quantity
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

void overrule(Check& check, const Check& again, const std::string& last_level) {
  check.verdict = again.verdict;
  check.from_further_runs = true;
  check.halvings = 0;
  check.outlook = "";
  check.reason = fmt::format("Further runs went on to {}. {}", last_level, again.reason);
  if (again.verdict == Verdict::pass) check.diagnosis = "";
}

}  // namespace

void confirm_fails(const std::vector<Check*>& fails, const Ladder& planned, Ladder& ladder,
                   const Runner& runner) {
  if (fails.empty()) return;
  Pursuit pursuit(
      fails, planned, ladder, runner,
      (ladder.origin().has_known_cost ? allowance_of_work : allowance_of_a_program)(ladder, runner.source()));
  do {
    pursuit.add_steps();
  } while (pursuit.add_level());

  for (Check* check : fails) {
    const auto finding = pursuit.finding(*check);
    if (finding && finding->first.verdict == Verdict::fail) {
      check->reason += fmt::format(" Further runs to {} confirm it.", finding->second);
    } else if (finding) {
      overrule(*check, finding->first, finding->second);
    } else if (!is_blatant(*check)) {
      check->verdict = Verdict::inconclusive;
      check->halvings = 1;
      const auto broken =
          std::ranges::find_if(ladder.further_runs, [](const Run& run) { return !run.result.finished(); });
      check->reason += " But right schemes can show such rates on coarse levels, and ";
      check->reason += broken == ladder.further_runs.end()
                           ? "a level that would confirm them costs more than the ladder did."
                           : "they could not be confirmed. " + breakdown_sentence(*broken);
    }
  }
}

void refine_what_limits(const std::vector<Check*>& open, const Ladder& planned, Ladder& ladder,
                        const Runner& runner, double seconds) {
  if (open.empty()) return;
  // Part of the time is kept for whole levels, unless those are no help.
  const bool needs_no_level = std::ranges::all_of(open, &Check::hidden_by_floor);
  Pursuit pursuit(open, planned, ladder, runner,
                  allowance_of_time(needs_no_level ? seconds : seconds / 2, runner));
  pursuit.add_steps();
  pursuit.refine_mesh();
  for (Check* check : open) {
    const auto finding = pursuit.finding(*check);
    if (finding && finding->first.verdict != Verdict::inconclusive) {
      overrule(*check, finding->first, finding->second);
    } else if (check->hidden_by_floor && ladder.path.in_time()) {
      check->outlook = "No mesh that fits in the time and is stable has done so.";
    }
  }
}

}  // namespace nsverify
