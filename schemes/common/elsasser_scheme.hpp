// What the schemes in Elsasser's variables share.
#pragma once

#include "schemes/common/scheme.hpp"

namespace nsverify {

/// In z = u + B and y = u - B, magnetohydrodynamics is two Oseen problems, each with the other variable
/// convecting. Here that variable is extrapolated, so that the two are solved apart.
class ElsasserScheme : public Scheme {
 public:
  /// The order is that of the backward differences and of the extrapolation.
  explicit ElsasserScheme(int order) : order_(order) {}

  State advance(const Step& step) const final;
  std::optional<State> newton_step(const Step& step) const override;

  /// Both variables need their values on the whole boundary.
  void check_problem(const Problem& problem, const RunSettings& settings) const override;
  std::string system_of_equations() const final { return "mhd"; }
  bool steady_state_depends_on_dt() const override { return false; }
  std::set<Property> claims() const override {
    return {Property::order_with_any_boundary, Property::order_in_3d, Property::order_on_uneven_steps};
  }

 private:
  int order_;
};

}  // namespace nsverify
