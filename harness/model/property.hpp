// What a scheme may claim beyond its error bounds.
#pragma once

namespace nsverify {

/// The audit measures each of these, and judges those that the scheme claims.
enum class Property {
  order_with_any_boundary,  ///< among those that it does not refuse
  order_in_3d,
  order_on_uneven_steps,
  a_stability,
  l_stability,
  energy_stability,  ///< without forcing, its energy or `modified_energy` rises at no step size
  energy_conservation,
  momentum_conservation,
  pressure_robustness
};

}  // namespace nsverify
