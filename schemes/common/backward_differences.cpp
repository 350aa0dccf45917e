#include "schemes/common/backward_differences.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "schemes/common/time_stencil.hpp"

namespace nsverify {
namespace {

// The times of the new state and of the past ones that a difference uses, in steps from the new one.
Numbers equal_lags(int order, std::size_t known) {
  if (order < 1 || order > max_difference_order)
    blame_scheme("it asks for backward differences of order {}, and there are those of 1 to {}", order,
                 max_difference_order);
  Numbers lags(std::min<std::size_t>(order, known) + 1);
  std::iota(lags.rbegin(), lags.rend(), 1 - static_cast<double>(lags.size()));
  return lags;
}

// Equal steps keep their whole numbers, so that the round-off of the times does not change the matrix.
Numbers lags_of(const Step& step, int order) {
  constexpr double round_off_of_times = 1e-8;
  Numbers lags = equal_lags(order, step.history.size());
  for (std::size_t i = 1; i < lags.size(); ++i) {
    const double lag = (step.history[i - 1].time - step.t_new) / step.dt;
    if (std::abs(lag - lags[i]) > round_off_of_times) lags[i] = lag;
  }
  return lags;
}

// `u(back)` gives the velocities, the newest first.
template <class Past>
BackwardDifference difference_of(const Numbers& lags, Past u) {
  const Numbers slope = weights_of_slope(lags, 0);
  const Numbers value = weights_of_value(std::span(lags).subspan(1), 0);
  BackwardDifference difference{static_cast<int>(value.size()), slope[0], 0 * u(0), 0 * u(0)};
  for (int back = 0; back < difference.order; ++back) {
    difference.past.add(-slope[back + 1], u(back));
    difference.extrapolated.add(value[back], u(back));
  }
  return difference;
}

}  // namespace

BackwardDifference backward_difference(const Step& step, int order) {
  return difference_of(lags_of(step, order), [&](int back) -> const Velocity& { return step.u(back); });
}

Numbers weights_of_past(const Step& step, int order) {
  Numbers weights = weights_of_slope(lags_of(step, order), 0);
  weights.erase(weights.begin());
  multiply_by(weights, -1);
  return weights;
}

Numbers weights_of_extrapolation(const Step& step, int order) {
  const Numbers lags = lags_of(step, order);
  return weights_of_value(std::span(lags).subspan(1), 0);
}

Flow accurate_step(const Step& step, int order,
                   const std::function<Operator(const Velocity&, double)>& transport) {
  constexpr int parts = 2 * (max_difference_order - 1);
  // The very first is an Euler step, whose error is the square of its length.
  const double shortening = 8 * std::pow(step.end_time / step.dt, (order - 2) / 2.0) / parts;
  const int halvings = static_cast<int>(std::clamp(std::floor(std::log2(shortening)), 0.0, 16.0));
  std::vector<Velocity> known{step.u()};  // on equal steps from t^n
  Flow flow;
  for (int level = halvings; level >= 0; --level) {
    const double length = std::ldexp(step.dt / parts, -level);
    while (known.size() <= parts) {
      const double time = step.t_old + length * static_cast<double>(known.size());
      const auto [used, weight, past, w] = difference_of(
          equal_lags(order, known.size()), [&](int back) -> const Velocity& { return known.rbegin()[back]; });
      const Operator rest =
          transport ? transport(w, time) : step.nu * step.stiffness + step.convection(w, time);
      flow = step.solve(
          {weight / length * step.mass + rest, step.mass * past / length + step.forcing(Step::at(time))},
          step.boundary_values(time));
      known.push_back(flow.velocity);
    }
    for (int i = 1; i <= parts / 2; ++i) known[i] = known[2 * i];
    known.resize(parts / 2 + 1);
  }
  return flow;
}

}  // namespace nsverify
