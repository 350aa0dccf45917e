#include "harness/judging/value_doubts.hpp"

#include <algorithm>

#include "harness/judging/order_check.hpp"
#include "harness/judging/value_order.hpp"

namespace nsverify {
namespace {

// The functional of which the quantity is the error, or else the quantity itself.
const std::string& measured_behind(const Ladder& ladder, const std::string& quantity) {
  const auto functional = std::ranges::find(ladder.functionals, quantity, error_of);
  return functional == ladder.functionals.end() ? quantity : *functional;
}

}  // namespace

std::string doubt_about(const Ladder& ladder, const std::string& quantity) {
  const std::string& name = measured_behind(ladder, quantity);
  const auto doubted = std::find_if(ladder.runs.rbegin(), ladder.runs.rend(),
                                    [&](const Run& run) { return run.result.doubts.contains(name); });
  if (doubted != ladder.runs.rend()) return doubted->result.doubts.at(name);
  // A real computation differs at least by round-off from one mesh to the next.
  const auto values = samples_of(ladder, name);
  if (std::ranges::count(ladder.functionals, name) == 0 || values.size() < 2 ||
      std::ranges::count(values, values[0].error, &Sample::error) < std::ssize(values))
    return "";
  return fmt::format(
      "The value is {} on every level; check that the program uses the size that it is given, and prints "
      "enough digits.",
      values[0].error);
}

std::string obstacle_to_uncertainty(const Ladder& ladder, const std::string& quantity) {
  const Run& finest = ladder.runs.back();
  if (!finest.result.values.contains(quantity))
    return fmt::format("The finest level has no value of {}.", quantity);
  if (samples_of(ladder, quantity).size() < 3)
    return "An uncertainty needs values on three levels; add a level.";
  // For another code, the end time may only stand for one step.
  if (ladder.origin().has_known_case && ladder.runs.front().settings.end_time != finest.settings.end_time)
    return "The levels end at different times, so their values cannot be compared.";
  return doubt_about(ladder, quantity);
}

std::vector<Check> check_values(const Ladder& ladder) {
  std::vector<Check> checks;
  for (const Quantity& quantity : ladder.quantities()) {
    const std::string name(quantity.name);
    const auto is_of_it = [&](const Expectation& expectation) {
      return measured_behind(ladder, expectation.quantity) == name;
    };
    if (quantity.kind != Quantity::Kind::functional || !ladder.shows(quantity) ||
        std::ranges::any_of(ladder.expectations, is_of_it))
      continue;
    if (std::string doubt = doubt_about(ladder, name); !doubt.empty())
      checks.push_back({.kind = "value", .quantity = name, .reason = std::move(doubt)});
  }
  return checks;
}

}  // namespace nsverify
