#include "harness/judging/value_order.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "harness/judging/ladder_judgement.hpp"
#include "harness/judging/order_check.hpp"

namespace nsverify {
namespace {

// Rounding or sampling moves the rate of a smaller change by more than the tolerance.
double noise_of(const Ladder& ladder, const std::string& functional) {
  return std::max(5 * last_digit_of(samples_of(ladder, functional)),
                  2 * sampling_uncertainty_of(ladder, functional));
}

}  // namespace

double last_digit_of(const std::vector<Sample>& values) {
  constexpr int most_decimals = 13;
  double unit = HUGE_VAL;
  for (const auto& [size, value] : values) {
    if (!std::isnormal(value)) continue;
    int decimals = 0;
    while (decimals < most_decimals && std::atof(fmt::format("{:.{}e}", value, decimals).c_str()) != value)
      ++decimals;
    unit = std::min(unit, std::pow(10, std::floor(std::log10(std::abs(value))) - decimals));
  }
  return std::isfinite(unit) ? unit : 0;
}

double sampling_uncertainty_of(const Ladder& ladder, const std::string& functional) {
  const Values& all = ladder.runs.back().result.sampling_uncertainties;
  return all.contains(functional) ? all.at(functional) : 0;
}

std::string error_of(const std::string& functional) {
  return "error of " + functional;
}

std::vector<Sample> above_the_digits(const Ladder& ladder, const std::string& quantity) {
  std::vector<Sample> samples = samples_of(ladder, quantity);
  const auto functional = std::ranges::find(ladder.functionals, quantity, error_of);
  if (functional == ladder.functionals.end() || samples.size() < 3) return samples;
  const double noise = noise_of(ladder, *functional);
  while (!samples.empty() && samples.back().error < noise) samples.pop_back();
  return samples;
}

Reading changes_of_values(const Ladder& ladder, const Expectation& expectation) {
  const std::vector<Sample> values = samples_of(ladder, expectation.quantity);
  std::vector<double> sizes;
  std::vector<double> changes;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!std::isfinite(values[i].error))
      return {.trend = {Verdict::fail,
                        fmt::format("One level has the value {}, so its run has broken down or was misread.",
                                    values[i].error)}};
    sizes.push_back(values[i].size);
    if (i > 0) changes.push_back(values[i].error - values[i - 1].error);
  }
  const auto flawed = [](Reading::Flaw flaw) { return Reading{.from_differences = true, .flaw = flaw}; };
  if (changes.size() < 3) return flawed(Reading::Flaw::too_few_levels);
  const double noise = noise_of(ladder, expectation.quantity);
  while (!changes.empty() && std::abs(changes.back()) < noise) changes.pop_back();
  if (changes.size() < 3) return flawed(Reading::Flaw::too_few_digits);
  if (changes.back() * changes.end()[-2] < 0 || changes.end()[-2] * changes.end()[-3] < 0)
    return flawed(Reading::Flaw::oscillation);
  for (double& change : changes) change = std::abs(change);
  const auto errors =
      errors_from_distances(sizes, changes, true, std::isfinite(expectation.order) ? expectation.order : 1);
  return {errors, with_preamble("From the changes between levels, ", judge_on(ladder, errors, expectation)),
          true};
}

}  // namespace nsverify
