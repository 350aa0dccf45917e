// What a scheme's bounds say of its error on one mesh.
#pragma once

#include "schemes/audit/trial.hpp"

namespace nsverify {

struct DeclaredOrder {
  Unknown unknown = Unknown::velocity;
  Bound bound{};
  double order = 0;  ///< in dt, of the terms without h; 0 if it declares none

  /// The least power of h that the bound allows in the coefficient of dt^power.
  double power_of_h(int power) const;

  /// "u_l2", and "velocity".
  std::string quantity() const;
  const std::string& name() const { return unknown.words; }
};

/// For the velocity, the pressure, a predictor that has a bound, and the further fields.
std::vector<DeclaredOrder> declared_orders(const Trial& trial);

}  // namespace nsverify
