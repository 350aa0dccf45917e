#include "harness/campaign/diagnosis.hpp"

#include <cmath>

#include "harness/campaign/more_levels.hpp"
#include "harness/judging/order_check.hpp"
#include "harness/planning/extra_runs.hpp"

namespace nsverify {
namespace {

// A part of the error that halving its size changes by less than this is not the one that limits.
constexpr double marked_change = 1.2;
// Terms that cancel can explain a change of up to this factor beyond what their order does.
constexpr double unexplained_change = 8;

struct Probes {
  std::optional<Run> tight_solver;
  std::optional<Run> half_step;
  std::optional<Run> coarser_mesh;
};

bool can_be_diagnosed(const Check& check, const Ladder& ladder) {
  const RunSettings& finest = ladder.runs.back().settings;
  if (finest.cells == 0 || finest.steps == 0 || ladder.is_free_of_dt || !takes_other_sizes(ladder) ||
      std::ranges::count(ladder.functionals, check.quantity) > 0)
    return false;
  return check.verdict != Verdict::pass && !check.as_foreseen() && !ladder.chooses_steps &&
         ladder.errors == ErrorSource::exact_solution && ladder.runs.size() > 2 && ladder.all_finished() &&
         ladder.runs.back().result.values.contains(check.quantity);
}

Probes plan_probes(const Ladder& ladder, bool has_failed, const RunSource& source, Allowance& allowance) {
  const auto changed = [&](auto change) {
    Run run{tightly_solved(bare(ladder.runs.back().settings))};
    change(run.settings);
    return can_run(ladder, run.settings, source) && allowance.grants_probes(ladder, {run})
               ? std::optional(run)
               : std::nullopt;
  };
  Probes probes;
  if (!ladder.solver_conditions.empty()) probes.tight_solver = changed([](RunSettings&) {});
  if (!has_failed) return probes;
  probes.half_step = changed([](RunSettings& settings) { settings.steps *= 2; });
  if (probes.half_step)
    probes.coarser_mesh = changed([&](RunSettings& settings) { settings.cells = coarser_cells(ladder); });
  return probes;
}

// By what each change alone divides one quantity's finest error; NaN where that is not known.
struct Gains {
  Gains(const Run& finest, const Probes& probes, const std::string& quantity) {
    const auto gain = [&](const std::optional<Run>& probe) {
      return probe && probe->result.values.contains(quantity)
                 ? finest.result.values.at(quantity) / probe->result.values.at(quantity)
                 : NAN;
    };
    of_solver = gain(probes.tight_solver);
    in_time = gain(probes.half_step);
    if (probes.coarser_mesh) {
      in_space = std::pow(gain(probes.coarser_mesh),
                          1 / std::log2(finest.settings.h() / probes.coarser_mesh->settings.h()));
    }
  }

  std::string in_words() const {
    return fmt::format("halving dt alone divides the error by {:.3g}, and halving h alone by {:.3g}", in_time,
                       in_space);
  }

  double of_solver = NAN;
  double in_time = NAN;
  double in_space = NAN;
};

// What shows an instability: errors that change as no error of truncation does. Empty if nothing does.
std::string sign_of_instability(const OrderInquiry& inquiry, const Probes& probes, const Gains& gains) {
  const Check& check = inquiry.check;
  for (const auto* probe : {&probes.half_step, &probes.coarser_mesh}) {
    if (*probe && (*probe)->result.cause == BreakdownCause::blow_up)
      return fmt::format("the run at {} {}", level_name((*probe)->settings), (*probe)->result.breakdown);
  }
  const auto errors = samples_of(inquiry.ladder, check.quantity);
  if (const double growth = errors.back().error / errors.front().error; growth > 2)
    return fmt::format("refining multiplies {} by {:.3g}", check.quantity, growth);

  const Bound& bound = inquiry.expectation.bound;
  const auto is_unexplained = [&](double gain, const Path& path) {
    const double order = std::max(check.expected, bound.terms.empty() ? 0 : expected_order(bound, path));
    return gain < 1 / unexplained_change || gain > unexplained_change * std::exp2(order);
  };
  if (is_unexplained(gains.in_time, {0, 1}) || is_unexplained(gains.in_space, {1, 0}))
    return fmt::format("for {}, {}", check.quantity, gains.in_words());
  return "";
}

std::string what_limits(const Gains& gains) {
  if (!std::isfinite(gains.in_time) || !std::isfinite(gains.in_space)) return "";
  if (gains.in_time > marked_change) {
    return fmt::format("{} it: {}.",
                       gains.in_space > gains.in_time ? "Space and time together limit" : "Time limits",
                       gains.in_words());
  }
  if (gains.in_space > marked_change) return fmt::format("Space limits it: {}.", gains.in_words());
  if (std::min(gains.in_time, gains.in_space) < 1 / marked_change)
    return fmt::format("The errors of space and time partly cancel: {}.", gains.in_words());
  return fmt::format("Neither space nor time limits it, so a term or the data are wrong: {}.",
                     gains.in_words());
}

void diagnose_ladder(const std::vector<OrderInquiry*>& inquiries, const Probes& probes) {
  std::string instability;
  for (OrderInquiry* inquiry : inquiries) {
    auto& [ladder, expectation, check, follow_up] = *inquiry;
    const Gains gains(ladder.runs.back(), probes, check.quantity);
    follow_up.is_limited_by_solver = gains.of_solver > marked_change;
    if (follow_up.is_limited_by_solver) {
      follow_up.diagnosis = fmt::format(
          "The solver's tolerance limits it: a tight solve divides the finest error by {:.3g}, so tighten "
          "the tolerance or take --solver auto.",
          gains.of_solver);
    } else if (check.verdict == Verdict::fail) {
      follow_up.diagnosis = what_limits(gains);
      follow_up.gain_of_half_step = gains.in_time;
      if (instability.empty()) instability = sign_of_instability(*inquiry, probes, gains);
    }
  }
  for (OrderInquiry* inquiry : inquiries) {
    FollowUp& follow_up = inquiry->follow_up;
    follow_up.is_unstable = !instability.empty();
    if (follow_up.is_unstable && inquiry->check.verdict == Verdict::fail && !follow_up.is_limited_by_solver)
      follow_up.diagnosis = fmt::format("It is an instability, and not a truncation error: {}.", instability);
    inquiry->judge();
  }
}

}  // namespace

std::set<std::size_t> diagnose(std::vector<OrderInquiry>& inquiries, const Runner& runner,
                               Allowance& allowance) {
  std::map<std::size_t, Probes> probes;
  std::map<std::size_t, std::vector<OrderInquiry*>> by_ladder;
  for (auto& inquiry : inquiries) {
    if (can_be_diagnosed(inquiry.check, inquiry.ladder)) by_ladder[inquiry.check.ladder].push_back(&inquiry);
  }
  for (const auto& [ladder, some] : by_ladder) {
    const bool has_failed = std::ranges::any_of(
        some, [](const OrderInquiry* inquiry) { return inquiry->check.verdict == Verdict::fail; });
    probes[ladder] = plan_probes(some.front()->ladder, has_failed, runner.source(), allowance);
  }
  std::vector<Run*> runs;
  for (auto& [ladder, some] : probes) {
    for (auto* probe : {&some.tight_solver, &some.half_step, &some.coarser_mesh}) {
      if (*probe) runs.push_back(&**probe);
    }
  }
  runner.compute(runs);
  std::set<std::size_t> unstable;
  for (const auto& [ladder, some] : by_ladder) {
    diagnose_ladder(some, probes[ladder]);
    if (some.front()->follow_up.is_unstable) unstable.insert(ladder);
  }
  return unstable;
}

std::set<std::size_t> diagnose(Outcome& outcome, const Runner& runner) {
  auto inquiries = inquiries_of(outcome);
  Allowance allowance(runner.source());
  return diagnose(inquiries, runner, allowance);
}

}  // namespace nsverify
