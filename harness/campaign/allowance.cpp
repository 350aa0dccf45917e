#include "harness/campaign/allowance.hpp"

#include <algorithm>
#include <cmath>

#include "harness/campaign/more_levels.hpp"

namespace nsverify {
namespace {

// Twice the steps on the two finest meshes take up to 2.5 times a ladder's work.
constexpr double times_the_ladder = 2.5;
constexpr double work_of_a_few_seconds = 6e7;
constexpr double seconds_for_any_program = 30;

}  // namespace

// Nothing is known of another program's work but the times of its runs, and how they grew. So its work is in
// seconds, and a further run that has taken longer than was foreseen raises the estimates of the next.
double Allowance::work_of(const Ladder& ladder, const RunSettings& settings) const {
  const double size = source_.cost(settings).work;
  if (ladder.origin().has_known_cost) return size;
  const auto size_of = [&](const Run& run) { return source_.cost(run.settings).work; };
  const Run& finest = ladder.runs.back();
  const Run& before = ladder.runs.end()[-2];
  const double growth =
      std::log(seconds_of(finest) / seconds_of(before)) / std::log(size_of(finest) / size_of(before));
  const auto seconds_from = [&](const Run& run) {
    return seconds_of(run) * std::pow(size / size_of(run), growth > 1 ? growth : 1);
  };
  double seconds = seconds_from(finest);
  for (const Run& run : ladder.further_runs) {
    if (size_of(run) < size && size_of(run) > size_of(finest)) seconds = std::max(seconds, seconds_from(run));
  }
  return seconds;
}

double Allowance::limit_for(const Ladder& ladder) const {
  double work = 0;
  for (const auto* runs : {&ladder.runs, &ladder.references}) {
    for (const auto& run : *runs) work += work_of(ladder, run.settings);
  }
  if (factor_) return *factor_ * work;
  // The estimates are for linear schemes, whose step costs about as much as two nonlinear iterations.
  const Values& finest = ladder.runs.back().result.values;
  const double iterations = finest.contains("nonlinear_iterations") ? finest.at("nonlinear_iterations") : 0;
  return std::max(times_the_ladder * work,
                  ladder.origin().has_known_cost
                      ? work_of_a_few_seconds / std::max(1.0, std::ceil(iterations / 2))
                      : seconds_for_any_program);
}

bool Allowance::grants_probes(const Ladder& ladder, const std::vector<Run>& runs) {
  return !factor_ || grants_levels(ladder, runs);
}

bool Allowance::grants_levels(const Ladder& ladder, const std::vector<Run>& runs) {
  double total = spent_[&ladder];
  for (const Run& run : runs) total += work_of(ladder, run.settings);
  if (factor_ == 0 || total > limit_for(ladder)) return false;
  spent_[&ladder] = total;
  return true;
}

}  // namespace nsverify
