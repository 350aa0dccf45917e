// Drag and lift.
#pragma once

#include <utility>
#include <vector>

#include "fem/space.hpp"

namespace nsverify {

/// One component of the force on a side: the integral of p n - nu du/dn, with n pointing out of the fluid.
///
/// The momentum equation's residual, tested with a unit vector on the side, gives it much more exactly than a
/// surface integral. That test function also reaches one cell into the neighbouring boundaries, whose share
/// is integrated and taken away.
class SideForce {
 public:
  SideForce(const Space& space, const Problem& problem, int side, int component);

  double operator()(const Load& residual, const Velocity& u, const Pressure& p, double viscosity) const;

  /// What the problem's `ambient_pressure` adds.
  double ambient() const { return ambient_; }

  /// The sum of a load's magnitudes at the free nodes beside the side, in the force's component.
  double size_beside(const Load& load) const;

 private:
  const Space& space_;
  Velocity unit_;
  Load neighbours_slope_;             // <du/dn, unit>
  PressureLoad neighbours_pressure_;  // <p n, unit>
  std::vector<int> beside_;
  double ambient_ = 0;
};

}  // namespace nsverify
