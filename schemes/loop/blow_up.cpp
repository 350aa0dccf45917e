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
      explained_(std::sqrt(space.volume()) * (sampled.velocity + end_time * sampled.forcing)) {}

void BlowUpGuard::start(const Velocity& initial) {
  explained_ = std::max(explained_, space_.norm(initial));
}

void BlowUpGuard::check(const Velocity& u, double time, double dt) {
  const double size = space_.norm(u);
  if (size <= blow_up_factor * explained_) return;
  // The samples can miss data that are confined to a spot or a moment.
  for (const double when : {time - dt, time - dt / 2, time}) {
    explained_ =
        std::max({explained_, time * forcing_.norm(when), std::sqrt(space_.volume()) * boundary_.size(when)});
  }
  if (!(size <= blow_up_factor * explained_))
    throw Breakdown(std::string(blew_up), "", BreakdownCause::blow_up);
}

}  // namespace nsverify
