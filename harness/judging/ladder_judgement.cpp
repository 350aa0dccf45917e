#include "harness/judging/ladder_judgement.hpp"

#include <algorithm>
#include <cmath>

#include "harness/model/levels.hpp"
#include "harness/model/step_tolerance.hpp"

namespace nsverify {
namespace {

// What a solver's tolerance of 1e-8 can leave, in a code of which nothing is known.
constexpr double usual_solver_floor = 1e-7;
// This limit is a share of the largest error, so it holds in any units.
constexpr double least_solver_gain = 1e-5;

}  // namespace

Judgement judge_on(const Ladder& ladder, const std::vector<Sample>& samples, const Expectation& expectation,
                   double floor) {
  JudgeOptions options{.tolerance = ladder.tolerance,
                       .solver_floor = floor,
                       .round_off = 0,
                       .is_own_ladder = !ladder.origin().is_printed};
  for (const auto& run : ladder.runs) {
    const double factor = run.result.floor_factor(expectation.quantity);
    options.round_off = std::max(options.round_off, factor * run.result.round_off);
    options.solver_floor = std::max(options.solver_floor, factor * run.result.solver_floor);
  }
  if (ladder.origin().is_printed && options.solver_floor == 0 && !samples.empty()) {
    const double largest = std::ranges::max(samples, {}, &Sample::error).error;
    options.possible_floor = std::max(usual_solver_floor, least_solver_gain * largest);
  }
  for (const auto& run : ladder.runs) {
    if (run.result.rounding_floors.contains(expectation.quantity))
      options.solver_floor =
          std::max(options.solver_floor, run.result.rounding_floors.at(expectation.quantity));
  }
  options.name_level = [&](double size) {
    // Samples from differences end one level before the ladder does.
    size *=
        ladder.size_of(ladder.extra_level ? *ladder.extra_level : ladder.runs.back()) / samples.back().size;
    if (ladder.rates_only) return fmt::format("{:.0f} halvings in all", -std::log2(size));
    if (ladder.in_degree) return fmt::format("degree {:.0f}", 1 / size - 1);
    if (ladder.in_tolerance) {
      const Run& tightest = ladder.runs.back();
      return level_name(ladder,
                        with_shorter_steps(ladder, tightest.settings, ladder.size_of(tightest) / size));
    }
    if (ladder.path.in_time()) return fmt::format("dt = {:.3g}", size);
    if (ladder.runs.back().settings.cells == 0) return fmt::format("h = {:.3g}", size);
    const Run& finest = ladder.runs.back();
    const double cells = finest.settings.cells * ladder.size_of(finest) / size;
    if (RunSettings level = finest.settings; !level.shape.empty()) {
      level.cells = static_cast<int>(std::min<double>(std::round(cells), max_foreign_size));
      return mesh_name(level);
    }
    return finest.settings.mesh_size > 0 ? fmt::format("{:.0f} refinements", std::log2(cells))
                                         : fmt::format("{:.0f} cells", cells);
  };
  return judge(samples, expectation.order, options);
}

Judgement with_preamble(const std::string& preamble, Judgement judgement) {
  judgement.reason = preamble + lower_case(judgement.reason.substr(0, 1)) + judgement.reason.substr(1);
  return judgement;
}

}  // namespace nsverify
