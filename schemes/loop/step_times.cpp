#include "schemes/loop/step_times.hpp"

#include <numeric>

#include "harness/model/levels.hpp"
#include "schemes/loop/scheme_checks.hpp"

namespace nsverify {

std::vector<double> spaced_steps(Spacing spacing, double end_time, int count) {
  // Eight lengths that were drawn once. Since they repeat, the error has a rate and does not scatter.
  // Neighbours differ by a factor of at most 1.5, at which backward differences up to order 3 are still
  // stable.
  constexpr std::array drawn{1.06, 0.83, 1.19, 1.27, 0.91, 0.72, 1.04, 0.98};
  constexpr std::array alternating{0.8, 1.2};
  constexpr double short_step = 0.25;
  std::vector<double> times(count, 1.0);
  for (int i = 0; i < count; ++i) {
    if (spacing == Spacing::alternating) times[i] = alternating[i % alternating.size()];
    if (spacing == Spacing::random) times[i] = drawn[i % drawn.size()];
  }
  if (spacing == Spacing::short_last) times.back() = short_step;
  std::partial_sum(times.begin(), times.end(), times.begin());
  multiply_by(times, end_time / times.back());
  times.back() = end_time;
  return times;
}

StepTimes::StepTimes(const Scheme& scheme, const RunSettings& settings)
    : end_time_(settings.end_time), first_try_(settings.end_time / settings.steps) {
  if (const Spacing spacing = read_spacing(settings.setup.conventions.uneven); spacing != Spacing::usual) {
    listed_ = spaced_steps(spacing, settings.end_time, settings.steps);
  } else if (!scheme.chooses_steps()) {
    listed_ = checked_times(scheme, settings);
  }
}

double StepTimes::next(int steps_done, double time, double wish) const {
  constexpr double least_share = 1e-12;
  if (!listed_.empty()) return listed_[steps_done];
  const double dt = wish == 0 ? first_try_ : wish;
  if (!(dt >= least_share * end_time_))
    throw Breakdown("chose steps that are too short",
                    fmt::format("dt = {:.2g}; is the tolerance too tight, or do the data jump?", dt));
  if (steps_done == max_steps) throw Breakdown(fmt::format("reached the limit of {} steps", max_steps));
  // The last two steps share what is left, so that neither is tiny.
  const double left = end_time_ - time;
  return left <= (1 + 1e-9) * dt ? end_time_ : time + std::min(dt, left / 2);
}

double StepTimes::share_done(int steps_done, double time) const {
  return listed_.empty() ? time / end_time_ : steps_done / static_cast<double>(listed_.size());
}

}  // namespace nsverify
