#include "harness/ladder.hpp"

namespace nsverify {

std::vector<Quantity> Ladder::quantities() const {
  if (!foreign) return nsverify::quantities();
  std::vector<Quantity> all;
  for (const auto& name : columns) all.push_back({name, Quantity::Kind::error, ""});
  if (std::count(columns.begin(), columns.end(), "seconds") == 0)
    all.push_back(find_named("quantity", "seconds", nsverify::quantities()));
  return all;
}

bool Ladder::holds_one_fixed() const {
  const RunSettings& level = runs.front().settings;
  return path.holds_one_fixed() && (path.in_time() ? level.cells : level.steps) > 0;
}

bool Ladder::all_finished() const {
  return std::all_of(runs.begin(), runs.end(), [](const Run& run) { return run.result.finished(); });
}

Strings warnings_of(const std::vector<Ladder>& ladders) {
  Strings warnings;
  for (const auto& ladder : ladders) {
    if (!ladder.warning.empty() && std::count(warnings.begin(), warnings.end(), ladder.warning) == 0)
      warnings.push_back(ladder.warning);
  }
  return warnings;
}

}  // namespace nsverify
