#include "harness/model/step_tolerance.hpp"

#include <cmath>

#include "harness/model/levels.hpp"
#include "harness/support/choice_text.hpp"

namespace nsverify {
namespace {

constexpr double local_order = 3;

bool is_step_tolerance(const Choice::Assignment& assignment) {
  return same_name(assignment.name, step_tolerance_name);
}

}  // namespace

std::string without_step_tolerance(const std::string& scheme) {
  Choice choice = parse_choice(scheme);
  std::erase_if(choice.assignments, is_step_tolerance);
  return to_string(choice);
}

std::string with_step_tolerance(const std::string& scheme, const std::string& tolerance) {
  return with_parameter(without_step_tolerance(scheme), step_tolerance_name, tolerance);
}

std::string step_tolerance_of(const std::string& scheme) {
  const Choice choice = parse_choice(scheme);
  const auto found = std::ranges::find_if(choice.assignments, is_step_tolerance);
  return found == choice.assignments.end() ? "" : found->value;
}

double shortening_by_tolerance(double ratio) {
  return std::pow(ratio, 1 / local_order);
}

const Run* first_unrefined_tolerance(const Ladder& ladder) {
  constexpr double least_growth = 1.2;
  for (std::size_t i = 1; ladder.in_tolerance && i < ladder.runs.size(); ++i) {
    if (ladder.runs[i].settings.steps_taken() < least_growth * ladder.runs[i - 1].settings.steps_taken())
      return &ladder.runs[i];
  }
  return nullptr;
}

std::string level_name(const Ladder& ladder, const RunSettings& level) {
  if (!ladder.in_tolerance) return level_name(level);
  return fmt::format("{} = {:.2g}", step_tolerance_name, read_number(step_tolerance_of(level.setup.scheme)));
}

RunSettings with_shorter_steps(const Ladder& ladder, RunSettings level, double factor) {
  level.steps = static_cast<int>(std::min<double>(std::ceil(level.steps * factor - 1e-6), max_foreign_size));
  if (!ladder.in_tolerance) return level;
  level.chosen_steps = 0;
  const double tolerance = read_number(step_tolerance_of(level.setup.scheme));
  level.setup.scheme = with_step_tolerance(level.setup.scheme,
                                           fmt::format("{:.3g}", tolerance / std::pow(factor, local_order)));
  return level;
}

}  // namespace nsverify
