#pragma once

#include "fem/space.hpp"

namespace nsverify {

/// The integrals of a velocity's first derivatives that no operator gives.
struct Rotation {
  double enstrophy = 0;   ///< half the squared L2 norm of curl u
  double helicity = 0;    ///< (u, curl u); 0 in the plane
  double divergence = 0;  ///< the L2 norm of div u
};

Rotation rotation_of(const Space& space, const Velocity& u);

}  // namespace nsverify
