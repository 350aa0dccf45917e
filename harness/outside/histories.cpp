#include "harness/outside/histories.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "harness/judging/order_check.hpp"
#include "harness/judging/value_order.hpp"

namespace nsverify {
namespace {

// The last quarter then has three samples.
constexpr std::size_t shortest_history = 8;

// A tenth of the change between the two finest levels moves an apparent order by 0.14.
constexpr double share_of_the_last_change = 0.1;

// An iteration to a steady state leaves noise of about this share of the value.
constexpr double relative_noise = 1e-6;

int turning_points(std::span<const double> values) {
  int turns = 0;
  double slope = 0;
  for (std::size_t i = 1; i < values.size(); ++i) {
    const double step = values[i] - values[i - 1];
    if (step * slope < 0) ++turns;
    if (step != 0) slope = step;
  }
  return turns;
}

// Returns a sentence on a drift.
std::string settle_history(Ladder& ladder, const std::string& name) {
  const auto finals = samples_of(ladder, name);
  const double change = finals.size() > 1 ? std::abs(finals.back().error - finals.end()[-2].error) : 0;
  std::string drift;
  // An extrapolation takes the three finest levels.
  for (Run& run : std::span(ladder.runs).last(std::min<std::size_t>(ladder.runs.size(), 3))) {
    const auto series = run.result.series.find(name);
    if (series == run.result.series.end() || series->second.values.size() < shortest_history) continue;
    const std::span<const double> history = series->second.values;
    const auto [least, most] = std::ranges::minmax(history.last(history.size() / 4 + 1));
    if (!(most - least > std::max(share_of_the_last_change * change, relative_noise * std::abs(most))))
      continue;
    const bool oscillates = turning_points(history.subspan(history.size() / 4)) > 1;
    (oscillates ? run.result.doubts[name] : drift) = fmt::format(
        "The history of {} has not settled: in its last quarter it {} between {:.6g} and {:.6g}. If its last "
        "sample is meant all the same, give --values {}.",
        in_quotes(name), oscillates ? "oscillates" : "moves", least, most, in_quotes("last(" + name + ")"));
  }
  return drift;
}

}  // namespace

Strings settle_histories(Ladder& ladder) {
  Strings drifts;
  for (const auto& name : ladder.functionals) {
    if (std::ranges::count(ladder.columns, error_of(name)) == 0)
      drifts.push_back(settle_history(ladder, name));
  }
  std::erase(drifts, "");
  for (Run& run : ladder.runs) run.result.series.clear();
  return drifts;
}

}  // namespace nsverify
