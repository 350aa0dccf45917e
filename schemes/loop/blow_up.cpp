#include "schemes/loop/blow_up.hpp"

#include <algorithm>
#include <cmath>

namespace nsverify {
namespace {

constexpr double blow_up_factor = 30;

}  // namespace

BlowUpGuard::BlowUpGuard(const Space& space, const BoundaryValues& boundary, const Forcing& forcing,
                         const Scales& sampled, double end_time)
    : space_(space),
      boundary_(boundary),
      forcing_(forcing),
      end_time_(end_time),
      explained_(std::sqrt(space.volume()) * (sampled.velocity + end_time * sampled.forcing)) {}

void BlowUpGuard::start(const Velocity& initial) {
  largest_ = space_.norm(initial);
  explained_ = std::max(explained_, largest_);
}

bool BlowUpGuard::is_explained(double size, double time, double dt) {
  if (size <= blow_up_factor * explained_) return true;
  // The samples can miss data that are confined to a spot or a moment.
  for (const double when : {time - dt, time - dt / 2, time}) {
    explained_ =
        std::max({explained_, time * forcing_.norm(when), std::sqrt(space_.volume()) * boundary_.size(when)});
  }
  return size <= blow_up_factor * explained_;
}

void BlowUpGuard::check(const Velocity& u, double time, double dt) {
  const double size = space_.norm(u);
  if (!is_explained(size, time, dt)) {
    const double root_of_volume = std::sqrt(space_.volume());
    throw Breakdown(
        std::string(blew_up),
        fmt::format("the velocity's root mean square is {:.2g}, over {:g} times the {:.2g} that the "
                    "initial value, the boundary values and the forcing explain",
                    size / root_of_volume, blow_up_factor, explained_ / root_of_volume),
        BreakdownCause::blow_up);
  }
  largest_ = std::max(largest_, size);
}

void BlowUpGuard::check_driven(const Velocity& u, const Velocity& before, double time, double dt) {
  // This is a share of the velocity's size, by which it changes in one step.
  constexpr double resolved_change = 0.2;
  const double size = space_.norm(u);
  if (is_explained(size, time, dt)) {
    largest_ = std::max(largest_, size);
    return;
  }
  // A first step is trusted only if later ones follow that can show an instability.
  const bool is_first_motion = explained_ == 0 || (time == dt && time < end_time_);
  if (std::isfinite(size) && is_first_motion) {
    // That motion may be mere round-off, so a speed that crosses the domain once in the run is allowed too.
    const double volume = space_.volume();
    const double crossing = std::sqrt(volume) * std::pow(volume, 1.0 / space_.dimension()) / end_time_;
    explained_ = std::max(size * end_time_ / dt, crossing);
  } else if (std::isfinite(size) && space_.norm(u - before) <= resolved_change * size) {
    explained_ = size;
  }
  check(u, time, dt);
}

}  // namespace nsverify
