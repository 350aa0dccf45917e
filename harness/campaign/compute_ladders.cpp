#include "harness/campaign/compute_ladders.hpp"

#include <algorithm>

#include "harness/campaign/stability_search.hpp"
#include "harness/judging/order_check.hpp"
#include "harness/model/step_tolerance.hpp"
#include "harness/outside/fields/field_ladder.hpp"
#include "harness/outside/foreign.hpp"
#include "harness/planning/extra_runs.hpp"
#include "harness/planning/frame_times.hpp"

namespace nsverify {
namespace {

// Whether the error of a fixed h or dt may be what keeps some quantity from passing.
bool floor_suspected(const Ladder& ladder) {
  if (ladder.errors != ErrorSource::exact_solution || !ladder.holds_one_fixed()) return false;
  if (ladder.runs.size() < 3 || !ladder.all_finished()) return false;
  return std::any_of(ladder.expectations.begin(), ladder.expectations.end(),
                     [&](const Expectation& expectation) {
                       return check_order(ladder, expectation).verdict != Verdict::pass &&
                              has_floor(ladder, expectation.quantity);
                     });
}

// Coarser where possible, since that costs less than the level itself.
RunSettings floor_probe_of(const Ladder& ladder) {
  RunSettings probe = bare(ladder.runs.back().settings);
  if (ladder.path.in_time()) {
    probe.cells = other_mesh(probe.cells);
  } else {
    probe.steps = probe.steps >= 2 ? probe.steps / 2 : 2;
  }
  return probe;
}

std::optional<Run> if_allowed(const Ladder& ladder, const RunSettings& settings, const Runner& runner,
                              const MayRun& may_run) {
  const auto run = if_feasible(settings, runner.source());
  return run && may_run(ladder, *run) ? run : std::nullopt;
}

void probe_floors(std::vector<Ladder>& ladders, const Runner& runner, const MayRun& may_run) {
  std::vector<Run*> probes;
  for (auto& ladder : ladders) {
    if (floor_suspected(ladder))
      ladder.floor_probe = if_allowed(ladder, floor_probe_of(ladder), runner, may_run);
    if (ladder.floor_probe) probes.push_back(&*ladder.floor_probe);
  }
  runner.compute(probes);
}

// Only in time, where one more level costs as much as the ladder did and no more memory.
void add_extra_levels(const std::vector<Ladder*>& ladders, const Runner& runner, const MayRun& may_run) {
  std::vector<Run*> extras;
  for (Ladder* ladder : ladders) {
    if (!ladder->path.in_time() || ladder->runs.size() != 3) continue;
    RunSettings finer = with_shorter_steps(*ladder, ladder->runs.back().settings, 2);
    if (ladder->origin().has_known_case)
      finer.frame_times = frame_times(ladder->runs.front().settings, finer);
    ladder->extra_level = if_allowed(*ladder, finer, runner, may_run);
    if (ladder->extra_level) extras.push_back(&*ladder->extra_level);
  }
  runner.compute(extras);
}

void measure_differences(const std::vector<Ladder*>& ladders, const Runner& runner) {
  std::vector<std::pair<const Run*, const Run*>> pairs;
  std::vector<Ladder*> owners;
  for (Ladder* ladder : ladders) {
    for (std::size_t i = 1; i < ladder->runs.size(); ++i)
      pairs.emplace_back(&ladder->runs[i - 1], &ladder->runs[i]);
    if (ladder->extra_level && ladder->extra_level->result.finished()) {
      pairs.emplace_back(&ladder->runs.back(), &*ladder->extra_level);
    }
    owners.resize(pairs.size(), ladder);
  }
  const auto distances = runner.distances(pairs);
  for (std::size_t i = 0; i < pairs.size(); ++i) owners[i]->differences.push_back(distances[i]);
}

void measure_against_references(std::vector<Ladder>& ladders, const Runner& runner) {
  std::vector<Run*> runs;
  std::vector<std::pair<const Run*, const Run*>> pairs;
  for (auto& ladder : ladders) {
    for (std::size_t i = 0; i < ladder.references.size(); ++i) {
      RunResult& result = ladder.runs[i].result;
      const RunResult& reference = ladder.references[i].result;
      // Errors against an exact solution would be mistaken for these.
      for (const auto& quantity : ladder.quantities()) {
        if (quantity.kind != Quantity::Kind::error) continue;
        result.values.erase(std::string(quantity.name));
        result.series.erase(std::string(quantity.name));
      }
      if (result.finished() && !reference.finished()) {
        result.breakdown = "has no errors, because its reference " + reference.breakdown;
        if (reference.cause == BreakdownCause::machine) result.cause = reference.cause;
      }
      if (!result.finished()) continue;
      runs.push_back(&ladder.runs[i]);
      pairs.emplace_back(runs.back(), &ladder.references[i]);
    }
  }
  auto distances = runner.distances(pairs);
  for (std::size_t i = 0; i < runs.size(); ++i) runs[i]->result.values.merge(distances[i]);
}

// Every level takes pictures, so that its stored run also serves a longer ladder.
void drop_what_no_report_shows(Ladder& ladder) {
  for (auto& run : ladder.references) run.result = run.result.summary();
  const auto strip = [](RunResult& result) {
    result.frames = {};
    result.snapshots = {};
    result.vtu_files = {};
  };
  for (auto& run : std::span(ladder.runs).first(ladder.runs.size() - 1)) strip(run.result);
  if (ladder.extra_level) strip(ladder.extra_level->result);
  if (ladder.floor_probe) ladder.floor_probe->result.pictures.clear();
  ladder.runs.back().result.frames = {};
}

}  // namespace

void compute_ladders(std::vector<Ladder>& ladders, const Runner& runner) {
  compute_as_allowed(ladders, runner, [](const Ladder&, const Run&) { return true; });
}

void compute_as_allowed(std::vector<Ladder>& ladders, const Runner& runner, const MayRun& may_run) {
  std::vector<Run*> runs;
  for (auto& ladder : ladders) {
    for (auto& run : ladder.runs) runs.push_back(&run);
    for (auto& run : ladder.references) runs.push_back(&run);
  }
  runner.compute(runs);
  for (auto& ladder : ladders) {
    if (ladder.reads_solution_files) adopt_field_errors(ladder);
    if (ladder.origin().is_printed && ladder.errors != ErrorSource::successive_levels)
      adopt_printed_values(ladder);
  }
  measure_against_references(ladders, runner);
  std::erase_if(runs, [](const Run* run) { return !run->settings.wants("stable_dt"); });
  search_stable_steps(runs, runner);
  probe_floors(ladders, runner, may_run);

  std::vector<Ladder*> compared;
  for (auto& ladder : ladders) {
    const bool has_solutions = ladder.reads_solution_files
                                   ? ladder.runs.size() > 1
                                   : !ladder.runs.front().settings.frame_times.empty();
    const bool lacks_errors =
        ladder.errors == ErrorSource::successive_levels && ladder.all_finished() && has_solutions;
    const bool can_remove_floor =
        ladder.origin().keeps_solutions && (ladder.path.in_time() || ladder.runs.size() > 3);
    if (lacks_errors || (can_remove_floor && floor_suspected(ladder))) compared.push_back(&ladder);
  }
  add_extra_levels(compared, runner, may_run);
  measure_differences(compared, runner);
  for (Ladder* ladder : compared) {
    if (ladder->errors == ErrorSource::successive_levels) adopt_estimates(*ladder);
  }
  for (auto& ladder : ladders) {
    if (ladder.origin().is_printed && ladder.errors == ErrorSource::successive_levels)
      adopt_printed_values(ladder);
    drop_what_no_report_shows(ladder);
  }
}

}  // namespace nsverify
