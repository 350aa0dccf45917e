// Writes each reference slope's name along it.
#pragma once

#include "reports/plots/curve_styles.hpp"

namespace nsverify {

struct GuideLabel {
  Spot centre;
  double degrees;
};

/// Beside the straight `guide`, inside the frame, and as far from the `obstacles` as it can be. It joins
/// them.
GuideLabel place_guide_label(const Trace& guide, double length, Spot lower_left, Spot upper_right,
                             std::vector<Trace>& obstacles);

}  // namespace nsverify
