#include "schemes/audit/expansion.hpp"

#include <cmath>

#include "schemes/common/time_stencil.hpp"

namespace nsverify {
namespace {

constexpr std::size_t runs_in_a_fit = 6;

// This holds for flows of size 1, after a few hundred steps. A pressure has a velocity's round-off over dt.
double round_off_in(const Unknown& unknown) {
  return unknown == Unknown::pressure ? 1e-12 : 1e-14;
}

// The weights on the runs' errors that give a coefficient.
Numbers weights_of_coefficient(std::span<const TrialRun> runs, int power, bool is_second) {
  Numbers steps;
  for (const TrialRun& run : runs) steps.push_back(run.dt());
  Numbers weights = is_second ? weights_of_slope(steps, 0) : weights_of_value(steps, 0);
  for (std::size_t i = 0; i < runs.size(); ++i)
    weights[i] /= std::pow(steps[i], is_second ? power - 1 : power);
  return weights;
}

Numbers weighted_errors(std::span<const TrialRun> runs, const Numbers& weights, const Unknown& unknown) {
  Numbers sum(runs.front().errors.at(unknown).values.size());
  for (std::size_t i = 0; i < runs.size(); ++i)
    add_scaled(sum, weights[i], runs[i].errors.at(unknown).values);
  return sum;
}

}  // namespace

Expansion::Expansion(Trial trial) : trial_(std::move(trial)) {
  while (runs_.size() < runs_in_a_fit) add_run();
}

// Half of each count is a multiple of 8. So the errors are taken at one phase of the uneven steps, and of any
// oscillation from step to step.
void Expansion::add_run() {
  const int steps = (runs_.size() % 2 == 0 ? 32 : 48) << (runs_.size() / 2);
  runs_.push_back(run_trial(trial_, steps));
}

void Expansion::refine() {
  add_run();
  add_run();
}

void Expansion::subtract(const Expansion& other) {
  for (std::size_t i = 0; i < runs_.size(); ++i) {
    for (auto& [unknown, error] : runs_[i].errors)
      add_scaled(error.values, -1, other.runs_.at(i).errors.at(unknown).values);
  }
}

Coefficient Expansion::coefficient(const Unknown& unknown, int power, bool is_second) const {
  is_second = is_second || (power > 0 && power == trial_.first_power);
  const auto all = std::span(runs_).last(runs_in_a_fit);
  const auto finer = all.subspan(1);
  const Numbers weights = weights_of_coefficient(all, power, is_second);
  Coefficient coefficient{weighted_errors(all, weights, unknown)};
  coefficient.size = size_of(coefficient.values);
  Numbers change = weighted_errors(finer, weights_of_coefficient(finer, power, is_second), unknown);
  add_scaled(change, -1, coefficient.values);
  coefficient.uncertainty = size_of(change);
  for (const double weight : weights) coefficient.uncertainty += std::abs(weight) * round_off_in(unknown);
  return coefficient;
}

std::vector<Sample> Expansion::samples(const Unknown& unknown) const {
  std::vector<Sample> samples;
  samples.reserve(runs_.size());
  for (const TrialRun& run : runs_) samples.push_back({run.dt(), run.errors.at(unknown).l2});
  return samples;
}

}  // namespace nsverify
