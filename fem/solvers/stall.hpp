// Tells an iteration that no longer moves.
#pragma once

#include <cmath>
#include <span>

namespace nsverify::detail {

/// Whether CGS or BiCGStab has stalled: most of the `window` residual norms before the last are that one
/// again. Near a breakdown the steps shrink to nothing, between spikes that lead nowhere.
bool has_stalled(std::span<const double> residuals, std::size_t window);

/// Whether the last norm but one was a spike: a step that divided by next to nothing. The residual comes
/// back, but the recurrence has lost its digits, and wanders from then on.
bool has_spiked(std::span<const double> residuals);

/// The sizes of a nonlinear iteration's changes.
class Changes {
 public:
  void add(double change, double negligible);

  /// Whether the last was negligible, or two in a row have not fallen: they are then round-off.
  bool have_ended() const { return is_negligible_ || not_fallen_ >= 2; }

 private:
  double least_ = HUGE_VAL;
  int not_fallen_ = 0;
  bool is_negligible_ = false;
};

}  // namespace nsverify::detail
