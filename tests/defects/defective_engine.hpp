// The flow solver with a seeded mistake.
#pragma once

#include "schemes/loop/flow_engine.hpp"

namespace nsverify::test {

enum class Defect {
  none,
  forcing_at_the_end,
  wrong_extrapolation,
  late_boundary_data,
  convection_sign,
  viscous_factor,
  first_step_unforced,
  dropped_corrector_term,
  one_point_quadrature
};

/// Declares the right schemes' bounds, and computes with a mistake.
class DefectiveEngine : public FlowEngine {
 public:
  explicit DefectiveEngine(Defect defect) : defect_(defect) {}
  bool can_audit() const override { return false; }  // the probes would take the right scheme
  RunResult run(const RunSettings& settings, const RunHooks& hooks) const override;

 private:
  Defect defect_;
};

}  // namespace nsverify::test
