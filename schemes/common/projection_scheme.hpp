// What the projection methods share.
#pragma once

#include "schemes/common/standard_scheme.hpp"

namespace nsverify {

class ProjectionScheme : public StandardScheme {
 public:
  using StandardScheme::StandardScheme;

  /// The Poisson problem needs a continuous pressure.
  Strings elements() const override {
    Strings pairs = taylor_hood;
    pairs.emplace_back("MINI");
    return pairs;
  }

  /// None at an open boundary: s = 0 is a wrong condition there, and what it costs depends on the flow.
  Bounds bounds_on(const Problem& problem, double k) const override;

 protected:
  /// s with (grad s, grad q) = -(div u, q), so that u - grad s is divergence-free.
  static Pressure potential_of(const Step& step, const Velocity& u);

  /// The velocity in L2 has the order `in_l2` in dt, and its gradient and the pressure have `of_layer`.
  static Bounds projection_bounds(double k, double in_l2, double of_layer, const std::string& source);
};

}  // namespace nsverify
