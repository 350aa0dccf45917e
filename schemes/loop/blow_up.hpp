// Stops a run that has blown up.
#pragma once

#include "fem/boundary_values.hpp"
#include "fem/forcing.hpp"
#include "problems/validation.hpp"

namespace nsverify {

/// Tells a velocity that has blown up: one far larger than the initial value, the boundary values and the
/// work of the forcing can explain.
class BlowUpGuard {
 public:
  BlowUpGuard(const Space& space, const BoundaryValues& boundary, const Forcing& forcing,
              const Scales& sampled, double end_time);

  void start(const Velocity& initial);

  /// Throws Breakdown.
  void check(const Velocity& u, double time, double dt);

  /// The same where the scheme may drive the flow by a force of its own, such as buoyancy. Growth past the
  /// data is taken for that if it is the first motion, or if the steps resolve it, as they do no instability
  /// of the scheme.
  void check_driven(const Velocity& u, const Velocity& before, double time, double dt);

  /// The largest L2 norm of the velocities so far.
  double largest_norm() const { return largest_; }

  /// Checkpoints save and restore the object by this.
  template <class Archive>
  void serialize(Archive& archive) {
    archive(explained_, largest_);
  }

 private:
  bool is_explained(double size, double time, double dt);

  const Space& space_;
  const BoundaryValues& boundary_;
  const Forcing& forcing_;
  double end_time_;
  double explained_;
  double largest_ = 0;
};

}  // namespace nsverify
