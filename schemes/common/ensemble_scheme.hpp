// What the schemes for ensembles share.
#pragma once

#include "schemes/common/member_step.hpp"

namespace nsverify {

/// The members' mean convects each of them implicitly, and what is left of its own velocity explicitly. So
/// all members have one matrix. That is stable while dt times the fluctuations is small enough for the mesh.
class EnsembleScheme : public Scheme {
 public:
  /// The order is that of the backward differences and of the extrapolation.
  explicit EnsembleScheme(int order) : order_(order) {}

  State advance(const Step& step) const final;

  bool takes_ensembles() const final { return true; }
  std::vector<OwnError> own_errors() const override { return {error_of_first_member()}; }
  std::optional<double> declared_time_level() const override { return 1; }
  bool steady_state_depends_on_dt() const override { return false; }
  std::set<Property> claims() const override {
    return {Property::order_with_any_boundary, Property::order_in_3d, Property::order_on_uneven_steps};
  }

 private:
  int order_;
};

}  // namespace nsverify
