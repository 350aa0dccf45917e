#include "schemes/loop/steady_watch.hpp"

#include <algorithm>
#include <cmath>

#include "fem/basics/ranks.hpp"
#include "fem/measures/transfer.hpp"
#include "problems/data_traits.hpp"

namespace nsverify {

namespace {

// A scalar counts without its mean, so that a temperature in kelvins settles as well as one from 0 to 1.
double variation_of(const Space& space, ScalarFunction s) {
  const ScalarFunction one(Numbers(s.values.size(), 1.0));
  return space.norm(s.add(-space.apply(space.mass() * s, one) / space.volume(), one));
}

double variation_of(const Space& space, const Velocity& u) {
  return space.norm(u);
}

}  // namespace

// Over two steps, since Crank-Nicolson leaves an oscillation from one to the next that the means do not see.
bool SteadyWatch::is_steady(const History& history, const FlowScales& scales, double error) {
  // A flow that comes to rest is measured against this share of its data, and an error keeps three digits.
  constexpr double share_at_rest = 1e-3;
  constexpr double share_of_error = 1e-3;
  if (history.size() < 3) return false;
  const Space& space = on_.space;
  const Velocity& u = history[0].flow.velocity;
  const double root_of_volume = std::sqrt(space.volume());
  const double size = std::max(space.norm(u), share_at_rest * scales.velocity * root_of_volume);
  const double crossings =
      (history[0].time - history[2].time) * std::max(scales.velocity, on_.nu / scales.length) / scales.length;
  const double allowed =
      crossings * std::min(steady_change * size, share_of_error * error) + scales.round_off * root_of_volume;
  if (space.norm(u - history[2].flow.velocity) > allowed) return false;
  // Each member has the flow's tolerance, and each field that of its own size and its own diffusion.
  for (std::size_t j = 0; j < history[0].members.size(); ++j) {
    if (space.norm(history[0].members[j].velocity - history[2].members[j].velocity) > allowed) return false;
  }
  for (const FurtherField& field : on_.problem.fields) {
    const double speed =
        std::max(scales.velocity, on_.coefficients.at(field.equation.diffusivity) / scales.length);
    const double share = (history[0].time - history[2].time) * speed / scales.length *
                         std::min(steady_change, size > 0 ? share_of_error * error / size : HUGE_VAL);
    const auto is_still = [&]<class Function>(const Function& now) {
      return space.norm(now - std::get<Function>(history[2].fields.at(field.name()))) <=
             share * variation_of(space, now) + LinearSolver::tight_tolerance * space.norm(now);
    };
    if (!std::visit(is_still, history[0].fields.at(field.name()))) return false;
  }
  if (!last_change_) last_change_ = last_change_of_data(scales);
  return history[2].time > *last_change_;
}

double SteadyWatch::last_change_of_data(const FlowScales& scales) const {
  if (has_constant_data(on_.problem)) return -1;
  if (!has_constant_field_data(on_.problem)) return on_.end_time;
  const Space& space = on_.space;
  // A force is weighed by the velocity that it drives.
  const double per_load =
      static_cast<double>(space.dofs()) / space.dimension() / space.volume() / scales.rate;
  const auto data_at = [&](double time) {
    Numbers data = (per_load * on_.forcing.at({{time}})).values;
    const auto append = [&](const Velocity& u) { data.insert(data.end(), u.values.begin(), u.values.end()); };
    append(on_.boundary.at(time));
    if (on_.advection) append(interpolate(space, on_.advection->at({{time}})));
    return data;
  };
  const Numbers last = data_at(on_.end_time);
  // The ends and middles of all steps, and as many more as a scheme that chooses its steps may need.
  constexpr int least_samples = 1000;
  const int samples = 2 * steps_ * (1 + least_samples / (2 * steps_));
  for (int i = samples - 1; i >= 0; --i) {
    const double time = on_.end_time * i / samples;
    Numbers change = data_at(time);
    add_scaled(change, -1, last);
    if (!on_all_ranks(largest_magnitude(change) <= steady_change * scales.velocity)) return time;
  }
  return -1;
}

}  // namespace nsverify
