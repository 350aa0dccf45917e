// What the defect correction schemes share.
#pragma once

#include "schemes/common/power_law.hpp"
#include "schemes/common/standard_scheme.hpp"

namespace nsverify {

/// Aggul's two stages: a backward Euler predictor with artificial viscosity, and a corrector that removes the
/// first-order errors of both. The schemes differ in what the predictor gives back of that viscosity.
class DefectCorrection : public StandardScheme {
 public:
  explicit DefectCorrection(Parameters& parameters);

  State advance(const Step& step) const override;
  Bounds bounds(double k) const override;
  void start(const Step& step, State& initial) const override;
  std::vector<OwnQuantity> own_quantities() const override;
  bool steady_state_depends_on_dt() const override { return av_.factor > 0 && av_.powers.dt > 0; }

 private:
  /// The predictor's right-hand side has av times this.
  virtual Load anti_diffusion(const Step& step, const Velocity& predicted) const = 0;

  /// Whether that leaves the viscosity on the small scales alone, which Aggul's theorems are about.
  virtual bool spares_large_scales() const { return false; }

  double predictor_energy(const Step& step, const Velocity& u1) const;

  PowerLaw av_;
};

}  // namespace nsverify
