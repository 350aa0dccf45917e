#include "schemes/common/step_control.hpp"

#include <algorithm>
#include <cmath>

#include "harness/model/step_tolerance.hpp"
#include "schemes/common/backward_differences.hpp"

namespace nsverify {
namespace {

constexpr double safety = 0.85;
constexpr double most_growth = 2;
constexpr double most_shrinking = 0.1;

Velocity third_difference(const Step& step, const Velocity& u_new) {
  const std::array times{step.t_new, step.t_old, step.history[1].time, step.history[2].time};
  Velocity sum = 0 * u_new;
  for (std::size_t i = 0; i < times.size(); ++i) {
    double weight = 1;
    for (const double other : times) weight *= other == times[i] ? 1 : step.dt / (times[i] - other);
    sum.add(weight, i == 0 ? u_new : step.u(i - 1));
  }
  return sum;
}

double read_step_tolerance(const std::string& text) {
  constexpr double least = 1e-12;
  if (same_name(text, "none")) return 0;
  const double tolerance = read_number(text, Range::positive);
  if (tolerance < least || tolerance >= 1)
    refuse("{} must be at least {:g}, and below 1", in_quotes(text), least);
  return tolerance;
}

}  // namespace

StepControl::StepControl(Parameters& parameters)
    : tolerance_(parameters.read(step_tolerance_name, "none",
                                 "the tolerance on each step's relative error; dt is then only the first try",
                                 read_step_tolerance)) {}

State StepControl::judged(const Step& step, State next,
                          const std::function<Operator(const Velocity&, double)>& transport) const {
  if (!is_on()) return next;
  const Velocity& u = next.flow.velocity;
  const double error = step.space.norm(step.number > 2 ? third_difference(step, u)
                                                       : u - accurate_step(step, 2, transport).velocity);
  const double allowed = tolerance_ * std::max(step.space.norm(u), step.velocity_scale());
  next.rejected = error > allowed;
  next.next_dt =
      step.dt * (error == 0 ? most_growth
                            : std::clamp(safety * std::cbrt(allowed / error), most_shrinking, most_growth));
  return next;
}

}  // namespace nsverify
