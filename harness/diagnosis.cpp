#include "harness/diagnosis.hpp"

#include <cmath>

#include "harness/plan.hpp"

namespace nsverify {
namespace {

// A part of the error that halving its size changes by less than this is not the one that limits.
constexpr double marked_change = 1.2;

struct Probes {
  std::optional<Run> tight_solver;
  std::optional<Run> half_step;
  std::optional<Run> coarser_mesh;
};

bool can_be_diagnosed(const Check& check, const Ladder& ladder) {
  return check.kind == "order" && check.verdict != Verdict::pass && !check.as_foreseen() && !ladder.foreign &&
         ladder.errors == ErrorSource::exact_solution && ladder.runs.size() > 2 && ladder.all_finished();
}

void plan_probes(Probes& probes, const Ladder& ladder, bool failed, const RunSource& source) {
  const auto changed = [&](auto change) {
    RunSettings settings = bare(ladder.runs.back().settings);
    change(settings);
    return if_feasible(settings, source);
  };
  if (!ladder.solver_conditions.empty())
    probes.tight_solver = changed([](RunSettings& settings) { settings.setup.solver = "auto"; });
  if (!failed) return;
  probes.half_step = changed([](RunSettings& settings) { settings.steps *= 2; });
  probes.coarser_mesh = changed([](RunSettings& settings) { settings.cells = other_mesh(settings.cells); });
}

std::string diagnosis_of(const Check& check, const Run& finest, const Probes& probes) {
  const double error = finest.result.values.at(check.quantity);
  const auto gain = [&](const std::optional<Run>& probe) {
    return probe && probe->result.values.contains(check.quantity)
               ? error / probe->result.values.at(check.quantity)
               : NAN;
  };
  if (gain(probes.tight_solver) > marked_change)
    return fmt::format("The solver's tolerance limits it: a tight solve divides the finest error by {:.3g}.",
                       gain(probes.tight_solver));
  if (check.verdict != Verdict::fail) return "";
  const double in_time = gain(probes.half_step);
  const double in_space =
      probes.coarser_mesh ? std::pow(gain(probes.coarser_mesh),
                                     1 / std::log2(finest.settings.h() / probes.coarser_mesh->settings.h()))
                          : NAN;
  if (!std::isfinite(in_time) || !std::isfinite(in_space)) return "";
  const std::string evidence = fmt::format(
      "halving dt alone divides the error by {:.2f}, and halving h alone by {:.2f}", in_time, in_space);
  if (in_time > marked_change) {
    return fmt::format("{} it: {}.", in_space > in_time ? "Space and time together limit" : "Time limits",
                       evidence);
  }
  if (in_space > marked_change) return fmt::format("Space limits it: {}.", evidence);
  return fmt::format("Neither space nor time limits it, so a term or the data are wrong: {}.", evidence);
}

}  // namespace

void diagnose(Outcome& outcome, const Runner& runner) {
  std::map<std::size_t, Probes> probes;
  std::vector<Check*> checks;
  for (auto& check : outcome.checks) {
    const Ladder& ladder = outcome.ladders[check.ladder];
    if (!can_be_diagnosed(check, ladder) || !ladder.runs.back().result.values.contains(check.quantity))
      continue;
    checks.push_back(&check);
    plan_probes(probes[check.ladder], ladder, check.verdict == Verdict::fail, runner.source());
  }
  std::vector<Run*> runs;
  for (auto& [ladder, some] : probes) {
    for (auto* probe : {&some.tight_solver, &some.half_step, &some.coarser_mesh}) {
      if (*probe) runs.push_back(&**probe);
    }
  }
  runner.compute(runs);
  for (Check* check : checks)
    check->diagnosis =
        diagnosis_of(*check, outcome.ladders[check->ladder].runs.back(), probes[check->ladder]);
}

}  // namespace nsverify
