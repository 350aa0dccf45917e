// The coefficients of Dahlquist, Liniger and Nevanlinna's one-leg methods.
#pragma once

#include <array>

namespace nsverify {

/// Each is on u^(n+1), u^n and u^(n-1).
struct DlnWeights {
  /// The step `dt` follows one of `last_dt`. Without an earlier step, the weights are backward Euler's.
  DlnWeights(double delta, double dt, double last_dt);

  std::array<double, 3> rate{};  ///< alpha, over the mean step
  std::array<double, 3> leg{};   ///< beta: where the equation is posed
  /// (rate u, leg u) = |loss u|^2, plus the change of ((1 + delta) |u^(n+1)|^2 + (1 - delta) |u^n|^2)/4 over
  /// the mean step.
  std::array<double, 3> loss{};
};

}  // namespace nsverify
